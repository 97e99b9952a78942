// What asking for something can come to. Callers must handle each: unknown is not zero.

export interface Found<T> {
  status: "found";
  value: T;
  /** Older than its refresh time. */
  stale: boolean;
  fetchedAt: number;
  /** Why the last refresh failed, if it did. */
  refreshFailure?: string;
}

/** `cause` is a sentence for the reader. */
export type NotFound =
  | { status: "missing"; cause?: string; unpublished?: boolean }
  | { status: "unavailable"; cause: string; retryAfterMs?: number }
  | { status: "off"; cause: string }
  | { status: "pending" };

export type Lookup<T> = Found<T> | NotFound;

export const PENDING: NotFound = { status: "pending" };

export const found = <T>(value: T, fetchedAt: number, stale = false): Found<T> => ({
  status: "found",
  value,
  stale,
  fetchedAt,
});

export const foundValue = <T>(lookup: Lookup<T> | null | undefined): T | null =>
  lookup?.status === "found" ? lookup.value : null;

/** For an all-clear, an old answer that could not be refreshed is no answer. */
export const unlessOutdated = <T>(lookup: Lookup<T>): Lookup<T> =>
  lookup.status === "found" && lookup.refreshFailure
    ? { status: "unavailable", cause: lookup.refreshFailure }
    : lookup;

export const mapLookup = <T, U>(lookup: Lookup<T>, change: (value: T) => U): Lookup<U> =>
  lookup.status === "found" ? { ...lookup, value: change(lookup.value) } : lookup;

export const anyPending = (...lookups: (Lookup<unknown> | null | undefined)[]): boolean =>
  lookups.some((lookup) => lookup?.status === "pending");

/** The reason for an absent value, as a sentence. */
export function causeOf(lookup: NotFound, whenMissing = "Nothing was found."): string {
  if (lookup.status === "pending") return "Still loading.";
  return lookup.cause ?? whenMissing;
}
