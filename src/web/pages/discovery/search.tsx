import type { VNode } from "preact";
import {
  hasFilters,
  SEARCH_SORTS,
  type SearchFilters,
  type SearchSort,
  SORT_FACTS,
} from "../../../model/search/options.ts";
import { plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { SearchRequest, SearchResults } from "../../../services/discovery/search.ts";
import { Hidden, Pager, Select, Switch } from "../../components/controls.tsx";
import { LookalikeNotice } from "../../components/lookalike.tsx";
import { Live, Loading, Notice } from "../../components/text.tsx";
import { PickForm, Results } from "./results.tsx";

const SORT_NAMES: Record<SearchSort, string> = {
  relevance: "Best match",
  downloads: "Downloads",
  growth: "Growth",
  published: "Newest",
};
const SORTED_BY = { downloads: "downloads", growth: "growth", published: "publish date" };
const COMPARED = 4;
const AGES = { "": "Any time", week: "Last week", month: "Last month", year: "Last year" };

interface Props {
  request: SearchRequest;
  results: SearchResults;
  now: number;
}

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

export const filtersInWords = ({ keyword, license, types, age }: SearchFilters): string =>
  [
    keyword && `keyword “${keyword}”`,
    license && `licence “${license}”`,
    types && "types",
    age && `a release in the last ${age}`,
  ]
    .filter(Boolean)
    .join(", ");

function HiddenByFilters({
  request,
  results: { hidden, total },
}: Pick<Props, "request" | "results">): VNode | null {
  if (hidden === 0) return null;
  const { q, sort, page, size } = request;
  return (
    <p class={total === 0 ? "empty" : "muted"}>
      The filter hid {plural(hidden, "matching package")}, for which that fact is different or not known here
      yet. <a href={searchHref({ q, sort, page, size })}>Clear the filter</a>
    </p>
  );
}

function Listing({ request: { sort }, results: { results, unsorted, lookalike }, now }: Props): VNode | null {
  if (results.length === 0) return null;
  const sorted = results.filter((result) => sort === "relevance" || SORT_FACTS[sort](result) !== null);
  const rest = results.slice(sorted.length);
  return (
    <PickForm>
      <Results results={sorted} lookalike={lookalike?.name} now={now} />
      {sort !== "relevance" && rest.length > 0 && (
        <div class="heading">
          <h2>No {SORTED_BY[sort]} known</h2>
          <p class="muted">{plural(Math.max(unsorted, rest.length), "package")}, the best match first</p>
        </div>
      )}
      <Results results={rest} lookalike={lookalike?.name} now={now} />
    </PickForm>
  );
}

function Filters({ request }: { request: SearchRequest }): VNode {
  const { q, sort, keyword, license, types, age } = request;
  return (
    <details class="filters" open={hasFilters(request)}>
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

function State({
  request,
  results: { state, cause, total, hidden },
}: Pick<Props, "request" | "results">): VNode | null {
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
  if (total === 0 && !request.q) return <p class="empty">No package here is known to pass this filter.</p>;
  return total + hidden === 0 ? (
    <p class="empty">
      No packages match. Try fewer or other words, or open one by its exact name with pkg:name.
    </p>
  ) : null;
}

export function SearchPage({ request, results, now }: Props): VNode {
  const { total, order } = results;
  const first = results.results.slice(0, COMPARED).map(({ name }) => name);
  return (
    <>
      <div class="heading">
        <h1>{request.q ? `Results for “${request.q}”` : `Packages with ${filtersInWords(request)}`}</h1>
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
        {results.state !== "pending" && <State request={request} results={results} />}
        {results.lookalike && <LookalikeNotice of={results.lookalike.of} />}
        <HiddenByFilters request={request} results={results} />
        <Listing request={request} results={results} now={now} />
        {results.state === "pending" && <State request={request} results={results} />}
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
