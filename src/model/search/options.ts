// The orders and filters of a search.
import { DAY_MS } from "../day.ts";
import { type IndexEntry, monthOf, type Summary } from "./summary.ts";
import { squash } from "./terms.ts";

export const SEARCH_SORTS = ["relevance", "downloads", "growth", "published"] as const;
export type SearchSort = (typeof SEARCH_SORTS)[number];

/** What a sort orders by, or `null` where that is not known. */
export const SORT_FACTS: Record<
  Exclude<SearchSort, "relevance">,
  (summary: Summary) => number | string | null
> = {
  downloads: monthOf,
  growth: ({ growth }) => growth,
  published: ({ published }) => published,
};

/** The highest first. Ties, and after them all those without the fact, keep the order that they came in. */
export function sortedBy<T extends Summary>(sort: SearchSort, summaries: readonly T[]): T[] {
  if (sort === "relevance") return [...summaries];
  const factOf = SORT_FACTS[sort];
  return summaries.toSorted((a, b) => {
    const [x, y] = [factOf(a), factOf(b)];
    return x === y ? 0 : y === null || (x !== null && x > y) ? -1 : 1;
  });
}

/** How recently the latest version was published, in days. */
export const AGE_DAYS = { week: 7, month: 30, year: 365 } as const;
export type Age = keyof typeof AGE_DAYS;

export interface SearchFilters {
  /** Several are separated by commas, and all must be there. */
  keyword?: string;
  license?: string;
  /** Only packages known to have types. */
  types?: boolean;
  age?: Age;
}

export const hasFilters = ({ keyword, license, types, age }: SearchFilters): boolean =>
  Boolean(keyword || license || types || age);

export const keywordsIn = ({ keyword = "" }: SearchFilters): string[] =>
  keyword.split(",").flatMap((each) => each.trim() || []);

export const publishedSince = ({ age }: SearchFilters, now: number): string | undefined =>
  age && new Date(now - AGE_DAYS[age] * DAY_MS).toISOString();

/** `MIT` is among the licences of `(MIT OR Apache-2.0)`, and `apache` finds `Apache-2.0`. */
function hasLicense({ licenses }: IndexEntry, wanted: string): boolean {
  const ids = licenses.flatMap((each) => [each, ...each.split(/[\s()]+/)]).map((id) => id.toLowerCase());
  return ids.some((id) => id === wanted || id.startsWith(`${wanted}-`));
}

/** A fact that is not known fails its filter. */
export function passesFilters(entry: IndexEntry, filters: SearchFilters, now: number): boolean {
  const { license, types } = filters;
  const since = publishedSince(filters, now);
  return (
    keywordsIn(filters).every((wanted) => entry.keywords.some((each) => squash(each) === squash(wanted))) &&
    (!license || hasLicense(entry, license.toLowerCase())) &&
    (!types || entry.types === "bundled" || entry.types === "definitely-typed") &&
    (!since || (entry.published ?? "") >= since)
  );
}

const QUALIFIER = /(?<=^| )(keywords?|licen[cs]e): ?(?:"([^"]+)"|([^ "]+))/gi;

/** Moves `keywords:cli` and `license:mit`, as npm's own box takes them, from the text to the filters. */
export function takeQualifiers<T extends SearchFilters>(
  text: string,
  given: T,
): { text: string; filters: T } {
  const keywords = keywordsIn(given);
  let license = given.license?.trim();
  for (const [, qualifier = "", quoted, bare] of text.matchAll(QUALIFIER)) {
    if (/^k/i.test(qualifier)) keywords.push(...keywordsIn({ keyword: quoted ?? bare }));
    else license = quoted ?? bare;
  }
  return {
    text: text.replace(QUALIFIER, "").replace(/ +/g, " ").trim(),
    filters: {
      ...given,
      keyword: [...new Set(keywords)].join(",") || undefined,
      license: license || undefined,
    },
  };
}
