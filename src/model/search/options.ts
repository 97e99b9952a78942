export const SEARCH_SORTS = ["relevance", "downloads", "growth", "published"] as const;
export type SearchSort = (typeof SEARCH_SORTS)[number];

/** How recently the latest version was published, in days. */
export const AGE_DAYS = { week: 7, month: 30, year: 365 } as const;
export type Age = keyof typeof AGE_DAYS;

export interface SearchFilters {
  keyword?: string;
  license?: string;
  /** Only packages known to have types. */
  types?: boolean;
  age?: Age;
}
