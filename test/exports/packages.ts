// Made-up packages in memory, as the analyses take them.
import { compareApis } from "../../src/analysis/exports/compare/compare-apis.ts";
import { readExports } from "../../src/analysis/exports/read-exports.ts";

/** A string is the text of `index.d.ts`. A `package.json` given as an object is added to the usual fields. */
export type Contents = string | Record<string, string | object>;

export function filesOf(contents: Contents, name = "pkg", version = "1.0.0"): Record<string, string> {
  const files = typeof contents === "string" ? { "index.d.ts": contents } : contents;
  const manifest = { name, version, main: "index.js", ...(files["package.json"] as object) };
  return { "index.js": "", ...files, "package.json": JSON.stringify(manifest) };
}

export const packageOf = (contents: Contents, name = "pkg", version = "1.0.0") => ({
  name,
  version,
  files: new Map(
    Object.entries(filesOf(contents, name, version)).map(([path, text]) => [path, Buffer.from(text)]),
  ),
});

/** Keys are names, or `name@range`. */
export const loaderOf =
  (others: Record<string, Contents> = {}) =>
  async (name: string, spec: string) => {
    const contents = others[`${name}@${spec}`] ?? others[name];
    return contents
      ? { status: "found" as const, package: packageOf(contents, name, /\d.*/.exec(spec)?.[0]) }
      : { status: "absent" as const, cause: "There is no such package." };
  };

export const referenceOf = (
  contents: Contents,
  others?: Record<string, Contents>,
  typesVersion: string | null = null,
) =>
  readExports({
    packages: [packageOf(contents)],
    options: { typesVersion },
    loadDependency: loaderOf(others),
  });

export const comparisonOf = (
  before: Contents,
  after: Contents,
  others?: Record<string, Contents>,
  typesVersions = [null, null],
) =>
  compareApis({
    packages: [packageOf(before), packageOf(after, "pkg", "1.1.0")],
    options: { typesVersions },
    loadDependency: loaderOf(others),
  });
