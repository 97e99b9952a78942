import type { VNode } from "preact";
import { SEARCH_SORTS, type SearchSort } from "../../../model/search/options.ts";
import { plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { SearchRequest, SearchResults } from "../../../services/discovery/search.ts";
import { Cards } from "../../components/cards.tsx";
import { Hidden, Pager, Select, Switch } from "../../components/controls.tsx";
import { Live, Loading, Notice } from "../../components/text.tsx";

const SORT_NAMES: Record<SearchSort, string> = {
  relevance: "Best match",
  downloads: "Downloads",
  growth: "Growth",
  published: "Newest",
};
const COMPARED = 4;
const AGES = { "": "Any time", week: "Last week", month: "Last month", year: "Last year" };

export function searchHref(
  { q, sort, keyword, license, types, age }: SearchRequest,
  more: { page?: number; order?: string } = {},
): string {
  return links.search(q, {
    sort: sort === "relevance" ? null : sort,
    keyword,
    license,
    types: types ? "on" : null,
    age,
    ...more,
  });
}

function Filters({ request }: { request: SearchRequest }): VNode {
  const { q, sort, keyword, license, types, age } = request;
  return (
    <details class="filters" open={Boolean(keyword || license || types || age)}>
      <summary>Filter</summary>
      <form action="/search" class="fields">
        <Hidden values={{ q, sort }} />
        <label>
          Keyword
          <input name="keyword" value={keyword} maxLength={50} />
        </label>
        <label>
          Licence
          <input name="license" value={license} maxLength={100} placeholder="MIT" />
        </label>
        <Select label="Published" name="age" value={age} options={AGES} />
        <Select
          label="Types"
          name="types"
          value={types ? "on" : ""}
          options={{ "": "Any", on: "Has types" }}
        />
        <button type="submit">Apply</button>
      </form>
      <p class="muted">A filter leaves out packages for which that fact is not known here yet.</p>
    </details>
  );
}

function State({ results: { state, cause, total } }: { results: SearchResults }): VNode | null {
  if (state === "pending") return <Loading>Asking the registry for more…</Loading>;
  if (state === "unavailable") {
    return (
      <Notice tone="warn">
        {total > 0
          ? "These come from this site's own index, and there may be more."
          : "Search is temporarily unavailable."}{" "}
        {cause}
      </Notice>
    );
  }
  if (state === "no-search")
    return (
      <Notice>This registry has no search, so only packages known here and exact names are found.</Notice>
    );
  return total === 0 ? (
    <p class="empty">
      No packages match. Try fewer or other words, or open one by its exact name with pkg:name.
    </p>
  ) : null;
}

export function SearchPage({
  request,
  results,
  now,
}: {
  request: SearchRequest;
  results: SearchResults;
  now: number;
}): VNode {
  const { total, order } = results;
  const first = results.results.slice(0, COMPARED).map(({ name }) => name);
  return (
    <>
      <div class="heading">
        <h1>{request.q ? `Results for “${request.q}”` : `Keyword “${request.keyword}”`}</h1>
        <Live id="total" class="muted">
          {total > 0 && `${results.more ? "The best " : ""}${plural(total, "package")}`}
          {first.length > 1 && (
            <>
              {" · "}
              <a href={links.compare(first)} rel="nofollow">
                Compare the first {first.length}
              </a>
            </>
          )}
        </Live>
        <Switch
          label="Sort by"
          choices={SEARCH_SORTS}
          chosen={request.sort}
          name={(sort) => SORT_NAMES[sort]}
          href={(sort) => searchHref({ ...request, sort })}
        />
      </div>
      <Filters request={request} />
      <Live id="results">
        {results.state !== "pending" && <State results={results} />}
        {results.results.length > 0 && <Cards cards={results.results} now={now} />}
        {results.state === "pending" && <State results={results} />}
        <Pager
          page={request.page}
          size={request.size}
          total={total}
          href={(page) => searchHref(request, { page, order })}
        />
      </Live>
    </>
  );
}
