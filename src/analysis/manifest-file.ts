// A package.json from a tarball, which may hold anything.
import { type Fields, fieldsOf, isFields } from "../model/loose.ts";

/** `null` when the file is absent or is not a JSON object. */
export function parseManifestFile(bytes: Uint8Array | undefined): Fields | null {
  try {
    const value: unknown = JSON.parse(new TextDecoder().decode(bytes));
    return isFields(value) ? value : null;
  } catch {
    return null;
  }
}

/** Every string in a field such as `exports` or `bin`, however nested. */
export function stringsIn(value: unknown, depth = 20): string[] {
  if (typeof value === "string") return [value];
  if (typeof value !== "object" || value === null || depth === 0) return [];
  return Object.values(value).flatMap((inner) => stringsIn(inner, depth - 1));
}

/** The subpaths that `exports` names, `.` first. Patterns are left out. */
export function entryPointsOf({ exports }: Fields): string[] {
  const subpaths = Object.entries(fieldsOf(exports)).filter(([key]) => key.startsWith("."));
  if (subpaths.length === 0) return ["."];
  return subpaths
    .filter(([key, target]) => !/\*|\/$|\/package(?:\.json)?$/.test(key) && stringsIn(target).length > 0)
    .map(([key]) => key)
    .sort((a, b) => Number(b === ".") - Number(a === "."));
}
