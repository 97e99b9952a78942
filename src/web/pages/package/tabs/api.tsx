// The API reference: an entry point's exports, the matches of a filter, or one symbol.
import type { ComponentChildren, VNode } from "preact";
import { byKind, exportsOf, findEntry, membersOf } from "../../../../model/package/export-search.ts";
import { type ApiReference, originOf, specifierOf } from "../../../../model/package/exports.ts";
import { pageOf } from "../../../../model/paging.ts";
import { formatCount, plural } from "../../../../model/text/format.ts";
import { type ExportsQuery, select } from "../../../../services/answers/exports.ts";
import { renderComments } from "../../../../services/package/doc-comments.ts";
import { loadExports, storedExports } from "../../../../services/package/exports.ts";
import { ifStored } from "../../../../services/resources/on-demand.ts";
import { Hidden, Pager, Select } from "../../../components/controls.tsx";
import { Absent, Answer, Live, Loading, Notice } from "../../../components/text.tsx";
import { page } from "../../../http/request/fields.ts";
import { exportsFields } from "../api/fields.ts";
import { ExportList } from "../api/list.tsx";
import { commentsIn, SymbolPage } from "../api/symbol.tsx";
import { defineTab, type LoadedTab, loaded, type TabRequest } from "../tab.ts";

const EXPORTS_A_PAGE = 200;
const MEMBERS_A_PAGE = 100;

type Request = TabRequest<ExportsQuery & { page: number }>;

const Frame = ({ children }: { children: ComponentChildren }): VNode => (
  <Live id="api" class="api">
    {children}
  </Live>
);

function Header({
  reference,
  request: { version, query, here },
}: {
  reference: ApiReference;
  request: Request;
}): VNode {
  const { name } = version.record;
  const { entries, unchecked } = reference;
  const count = new Set(entries.flatMap(({ exports }) => exports)).size;
  const options = entries.map(({ entry, exports }) => [
    entry,
    `${specifierOf(name, entry)} (${formatCount(exports.length)})`,
  ]);
  const chosen = query.entry ? findEntry(reference, name, query.entry)?.entry : undefined;
  return (
    <>
      <Answer>
        {entries.length > 0 &&
          `${plural(count, "export")}${entries.length > 1 ? ` in ${plural(entries.length, "entry point")}` : ""}. `}
        {originOf(reference)}
      </Answer>
      {unchecked.length > 0 && <Notice>{unchecked.join(" ")}</Notice>}
      {(count > 0 || entries.length > 1) && (
        <form class="row" action={here()}>
          <Hidden values={{ tab: "api" }} />
          {entries.length > 1 && (
            <Select
              label="Entry point"
              name="entry"
              value={chosen}
              options={{ "": "All", ...Object.fromEntries(options) }}
            />
          )}
          <label>
            Name
            <input
              type="search"
              name="filter"
              value={query.filter}
              maxLength={200}
              placeholder="Export or member"
            />
          </label>
          <button type="submit">Show</button>
        </form>
      )}
    </>
  );
}

async function show(reference: ApiReference, request: Request): Promise<LoadedTab> {
  const { site, version, query, here } = request;
  const { name } = version.record;
  const selection = select(version, reference, query);
  const pager = (size: number, total: number): VNode => (
    <Pager
      page={query.page}
      size={size}
      total={total}
      href={(to) => here({ tab: "api", ...query, page: to })}
    />
  );
  if (selection.status === "symbol") {
    const { located } = selection;
    const all = membersOf(reference, located);
    const members = pageOf(all, { page: query.page, size: MEMBERS_A_PAGE });
    const comments = await renderComments(
      site.ctx,
      version,
      [located, ...members].flatMap(({ symbol }) => commentsIn(symbol)),
    );
    return loaded(
      <Frame>
        <SymbolPage name={name} located={located} members={members} comments={comments} here={here} />
        {pager(MEMBERS_A_PAGE, all.length)}
      </Frame>,
    );
  }
  const header = <Header reference={reference} request={request} />;
  if (selection.status === "missing") {
    const body = (
      <Frame>
        {header}
        <Absent lookup={selection} />
      </Frame>
    );
    return { ...loaded(body), status: 404 };
  }
  const matches = selection.status === "filtered";
  const rows = matches
    ? selection.matches
    : selection.entries.flatMap((entry) => byKind(exportsOf(reference, entry)));
  return loaded(
    <Frame>
      {header}
      {rows.length === 0 && reference.source && (
        <p class="empty">
          {matches ? "No export or member has that in its name." : "No exported names were found."}
        </p>
      )}
      <ExportList
        name={name}
        rows={pageOf(rows, { page: query.page, size: EXPORTS_A_PAGE })}
        matches={matches}
        byEntry={!matches && selection.entries.length > 1}
        here={here}
      />
      {pager(EXPORTS_A_PAGE, rows.length)}
    </Frame>,
  );
}

export const apiTab = defineTab({
  name: "api",
  label: "API",
  fields: { ...exportsFields, page },
  async load(request) {
    const { site, version, deadline, crawler } = request;
    const lookup = await deadline.lookup(
      crawler ? ifStored(storedExports(site.ctx, version)) : loadExports(site.ctx, version),
    );
    if (lookup.status === "found" && lookup.value.status === "done")
      return show(lookup.value.result, request);
    return loaded(
      <Frame>
        {lookup.status === "pending" ? (
          <Loading>Reading the declarations…</Loading>
        ) : lookup.status !== "found" ? (
          <Absent lookup={lookup} />
        ) : (
          <p class="empty">{lookup.value.status === "refused" && lookup.value.reason}</p>
        )}
      </Frame>,
      lookup,
    );
  },
});
