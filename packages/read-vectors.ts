// Reads a library's reference vectors for its tests, reviving the values that JSON cannot hold.
import { readFileSync } from "node:fs";
import { sharedPath } from "../test/support/shared-path.ts";

function revive(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(revive);
  const { $, $date, $regex, flags } = value as Record<string, string | undefined>;
  if ($ === "undefined") return undefined;
  if ($ === "NaN") return Number.NaN;
  if ($date !== undefined) return new Date($date);
  if ($regex !== undefined) return new RegExp($regex, flags);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, revive(item)]));
}

export function readVectors(library: string) {
  const { cases } = JSON.parse(readFileSync(sharedPath(`libraries/vectors/${library}.json`), "utf8"));
  return cases.map(revive);
}
