// Whether TypeScript finds declarations for a package's main entry, by its rules of resolution.
import { subpathsOf, targetsOf } from "../../formats/manifest/exports-map.ts";
import { type Fields, fieldsOf, listOf, textOf } from "../../model/loose.ts";
import { satisfies } from "../../model/package/versions.ts";
import { expand, type Files, isOwnFile, normalize } from "./package-folder.ts";

export interface TypesReading {
  types: boolean;
  note?: string;
}

/** Decides `typesVersions` and `types@…` conditions. */
const TYPESCRIPT_VERSION = "6.0.0";
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;
const MOST_SUBPATHS = 50;

/** Where TypeScript looks when it is led to `path`. */
function besides(path: string): string[] {
  if (TYPESCRIPT.test(path)) return [path];
  const [, stem, kind] = /^(.*)\.([cm]?)jsx?$/.exec(path) ?? [];
  if (stem !== undefined) return [`${stem}.${kind}ts`, `${stem}.tsx`, `${stem}.d.${kind}ts`];
  return [path.replace(/(\.\w+)?$/, ".d$1.ts")];
}

const withEndings = (path: string): string[] => [".ts", ".tsx", ".d.ts"].map((ending) => path + ending);

function exportsTypes(files: Files, value: unknown): boolean {
  const holds = (conditions: string[]) => (condition: string) =>
    conditions.includes(condition) ||
    (condition.startsWith("types@") && satisfies(TYPESCRIPT_VERSION, condition.slice("types@".length)));
  return [["node", "import"], ["node", "require"], ["import"]]
    .flatMap((conditions) => targetsOf(value, holds(["types", ...conditions])))
    .flatMap(besides)
    .some((target) => expand(files, target).length > 0);
}

function redirected(raw: Fields, path: string): string[] {
  const [, paths] =
    Object.entries(fieldsOf(raw.typesVersions)).find(([range]) => satisfies(TYPESCRIPT_VERSION, range)) ?? [];
  return Object.entries(fieldsOf(paths)).flatMap(([pattern, targets]) => {
    const [before = "", after] = pattern.split("*");
    const fits = after === undefined ? path === pattern : path.startsWith(before) && path.endsWith(after);
    const middle = path.slice(before.length, path.length - (after?.length ?? 0));
    return fits ? listOf(targets).map((target) => String(textOf(target)).replace("*", () => middle)) : [];
  });
}

/** By `types`, `main` and `index`, as without `exports`. */
function namesTypes(files: Files, raw: Fields): boolean {
  const named = normalize(textOf(raw.typings) ?? textOf(raw.types) ?? textOf(raw.main) ?? "index");
  return [...redirected(raw, named), named, "index"]
    .flatMap((path) => [...besides(path), ...withEndings(path), ...withEndings(`${path}/index`)])
    .some((path) => files.sizes.has(normalize(`./${path}`)));
}

function whyNot(files: Files, raw: Fields): string | undefined {
  const claimed = textOf(raw.typings) ?? textOf(raw.types);
  if (claimed) return `Its manifest names ${claimed}, but the tarball has no such declarations.`;
  const hasSome = [...files.sizes.keys()].some((path) => /\.d\.[cm]?ts$/.test(path) && isOwnFile(path));
  return hasSome ? "It ships declarations, but none for its main entry." : undefined;
}

export function readTypes(files: Files, raw: Fields): TypesReading {
  const subpaths = subpathsOf(raw.exports);
  const entries = !subpaths ? [] : "." in subpaths ? [subpaths["."]] : Object.values(subpaths);
  if (entries.slice(0, MOST_SUBPATHS).some((value) => exportsTypes(files, value))) return { types: true };
  if (namesTypes(files, raw)) {
    const note = "Its exports hide them from TypeScript, except under the old node10 resolution.";
    return subpaths ? { types: true, note } : { types: true };
  }
  const note = whyNot(files, raw);
  return { types: false, ...(note && { note }) };
}
