// Readers for JSON of unknown shape. Each gives the value or an empty one, and never throws.
import { cutShort, plainLine } from "./text/text.ts";

export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});

/** An array as it is, and a single value as a list of one. */
export const listOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value == null ? [] : [value];

export const textOf = (value: unknown, longest = 300): string | null =>
  typeof value === "string" ? cutShort(plainLine(value.slice(0, longest * 2)), longest) || null : null;

export const countOf = (value: unknown): number | null =>
  Number.isSafeInteger(value) && (value as number) >= 0 ? (value as number) : null;

export function instantOf(value: unknown): string | null {
  if (typeof value !== "string" || !/^\d{4}-\d\d-\d\d/.test(value)) return null;
  // Without a zone, JavaScript would read the machine's.
  const instant = Date.parse(/[T ][\d:.]+$/.test(value) ? `${value}Z` : value);
  return instant > 0 && instant < Date.UTC(9999, 0) ? new Date(instant).toISOString() : null;
}

// `example.org/docs`, but not `README.md`.
const BARE_HOST = /^[\w-]+(?:\.[\w-]+)+(?:\/|(?<!\.(?:md|html?|js|json|txt))$)/i;

/** Only addresses that are safe to link to. */
export function webAddressOf(value: unknown): string | null {
  const text = typeof value === "string" && value.length <= 2000 ? value.trim() : "";
  const url = URL.parse(BARE_HOST.test(text) ? `https://${text}` : text);
  if (!url || !/^https?:$/.test(url.protocol)) return null;
  const path = url.pathname + url.search + url.hash;
  // Rebuilt, to leave out a user and password.
  return url.origin + (path === "/" && !text.endsWith("/") ? "" : path);
}

export const distinct = <T>(values: readonly (T | null)[]): T[] => [
  ...new Set(values.filter((value) => value !== null)),
];
