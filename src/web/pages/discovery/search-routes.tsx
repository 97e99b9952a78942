import { hasFilters, takeQualifiers } from "../../../model/search/options.ts";
import { parseQuery, type Query } from "../../../model/search/query.ts";
import { links } from "../../../model/text/links.ts";
import { search } from "../../../services/discovery/search.ts";
import { deadlineIn } from "../../../services/resources/deadline.ts";
import { type Refused, refusalOf } from "../../components/field.tsx";
import type { GetRoute } from "../../http/page.tsx";
import { searchFields } from "../../http/request/fields.ts";
import type { Site } from "../../site.ts";
import { COMPARE_PICKED, PICK_FIELD } from "./results.tsx";
import { filtersInWords, SearchPage, searchHref } from "./search.tsx";

const PAGE_SIZE = 24;

/** A name that cannot be one is searched for as words, since they may well find what was meant. */
function readQuery(typed: string): [Query, Refused?] {
  try {
    return [parseQuery(typed)];
  } catch (error) {
    const text = typed.replace(/pkg:|[^\p{L}\p{N}.-]+/giu, " ").trim() || typed;
    return [{ type: "text", text }, refusalOf(error, typed)];
  }
}

export function searchRoutes(get: GetRoute, { ctx }: Site): void {
  get(COMPARE_PICKED, {}, ({ request }) => ({
    redirect: links.compare(new URLSearchParams(request.url.split("?")[1]).getAll(PICK_FIELD)),
  }));

  get("/search", searchFields, async ({ query }) => {
    const [asked, refused] = readQuery(query.q);
    if (asked.type === "package") return { redirect: links.package(asked.spec.name, asked.spec.wanted) };
    if (asked.type === "account") return { redirect: links.account(asked.name) };
    if (asked.type === "compare") return { redirect: links.compare(asked.names) };
    if (asked.type === "review") return { redirect: links.diff(asked.name, asked.from, asked.to) };
    if (!asked.text && !hasFilters(query)) return { redirect: "/" };

    const { text, filters } = takeQualifiers(asked.text, query);
    const request = { ...filters, q: text, size: PAGE_SIZE };
    const results = await search(ctx, request, {
      registry: deadlineIn(600),
      all: deadlineIn(3000),
      countsMs: 400,
    });
    const { state, total, order, counting } = results;
    const isSettling = state === "pending" || counting;
    return {
      status: refused ? 400 : state === "unavailable" && total === 0 ? 503 : 200,
      title: `Search: ${asked.text || filtersInWords(query)}`,
      query: refused?.typed ?? asked.text,
      queryError: refused?.message,
      unlisted: true,
      loading: state === "pending" && total === 0 ? "essential" : (isSettling || results.loading) && "detail",
      // Counts that arrive must not reorder the cards under the reader's eyes.
      reloadFrom: isSettling ? undefined : searchHref(request, { page: query.page, order }),
      cachePolicy: state === "unavailable" ? "volatile" : undefined,
      body: <SearchPage request={request} results={results} now={ctx.now()} />,
    };
  });
}
