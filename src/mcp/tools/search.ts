import { formatCompact } from "../../model/text/format.ts";
import { answerSearch, type SearchAnswer } from "../../services/answers/search.ts";
import { quotedList } from "../markdown.ts";
import { defineTool, text } from "../tool.ts";

const RESULTS = 15;

function resultLine({
  name,
  version,
  description,
  downloads,
  licenses,
  deprecated,
}: SearchAnswer["results"][number]): string {
  const facts = [
    downloads?.month != null && `${formatCompact(downloads.month)} a month`,
    licenses.join(", "),
    deprecated && "deprecated",
  ].filter(Boolean);
  return `${name}${version ? `@${version}` : ""}${facts.length > 0 ? ` (${facts.join("; ")})` : ""}: ${description ?? "no description"}`;
}

export const search = defineTool({
  name: "search_packages",
  description:
    "Find npm packages by what they do, or by name. Gives the best matches with their current versions.",
  fields: { query: text("Such as `markdown parser`. It may hold `license:mit` or `keyword:cli`.") },
  async answer(ctx, { query }) {
    const found = await answerSearch(ctx, { q: query, sort: "relevance", page: 1, size: RESULTS });
    return [
      found.lookalikeOf && `That name is one slip from ${found.lookalikeOf}, which is far more used.`,
      quotedList("Best matches", found.results.map(resultLine)) || "Nothing known here matches.",
      found.partial && `These results may be incomplete. ${found.cause}`,
    ];
  },
});
