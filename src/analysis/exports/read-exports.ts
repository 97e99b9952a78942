// The API reference of one version.
import type { ApiEntry, ApiReference, ExportsSource } from "../../model/package/exports.ts";
import { formatBytes } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import type { AnalysisInput } from "../package-files.ts";
import { type DeclaredApi, readDeclaredApi } from "./declared-api.ts";
import { SymbolTable } from "./describe-symbols.ts";
import { entryPointsOf } from "./entry-points.ts";
import { inferApi } from "./inferred-api.ts";
import { install } from "./installation.ts";
import { LIMITS } from "./limits.ts";

export interface ExportsOptions {
  /** The version of its `@types` package, if it ships no declarations and has one. */
  typesVersion: string | null;
}

export function sourceOf({ installation: { types }, roots }: DeclaredApi): ExportsSource {
  return types && roots[0]?.startsWith(`${types.root}/`) ? "definitely-typed" : "bundled";
}

const collator = new Intl.Collator("en");
const byName = <T>([a]: [string, T], [b]: [string, T]): number =>
  Number(b === "default") - Number(a === "default") || collator.compare(a, b);

export async function readExports(input: AnalysisInput<ExportsOptions>): Promise<ApiReference> {
  const installation = await install(input.packages[0], input.options.typesVersion, input.loadDependency);
  const api = await readDeclaredApi(installation);
  const table = api && new SymbolTable(api);
  const symbols = table?.symbols ?? [];
  const names = api ? [...api.entries.keys()] : entryPointsOf(installation.main).code;
  const inferred = await inferApi(
    installation,
    names.filter((entry) => !api?.entries.get(entry)),
  );

  const entries = names.flatMap((entry): ApiEntry[] => {
    const declared = api?.entries.get(entry);
    if (declared && table) {
      const exports = [...declared.exports]
        .sort(byName)
        .map(([name, symbol]) => table.add(symbol, name, true));
      return [
        {
          entry,
          inferred: false,
          assignsExports: declared.exports.has("default") && !!declared.assigned,
          exports,
        },
      ];
    }
    const module = inferred.get(entry);
    if (!module) return [];
    const exports = [...module.names].sort(byName).map(
      ([name, source]) =>
        symbols.push({
          name,
          kind: "unknown",
          deprecated: false,
          declarations: [],
          source,
          links: [],
          members: [],
        }) - 1,
    );
    return [{ entry, inferred: true, assignsExports: module.assigned !== null, exports }];
  });
  table?.finish();

  const source = api ? sourceOf(api) : entries.length > 0 ? "inferred" : null;
  const types = source === "definitely-typed" ? installation.types?.package : undefined;
  const partial = [...inferred]
    .filter(([, module]) => module.incomplete)
    .map(([entry]) => (entry === "." ? "the main entry" : entry));
  const unchecked = [
    ...(api?.unchecked ?? []),
    ...installation.unchecked(),
    !!input.options.typesVersion &&
      !installation.types &&
      "Its declarations from DefinitelyTyped could not be loaded.",
    !api && names.length > LIMITS.entries && `Only the first ${LIMITS.entries} entry points were read.`,
    !!table?.truncated &&
      `Past ${formatBytes(LIMITS.referenceLength)} of signatures and comments, the rest is listed by name alone.`,
    partial.length > 0 &&
      `Names that ${listInWords(partial)} adds while it runs cannot be read from the code.`,
  ].filter((sentence) => sentence !== false);
  return {
    source,
    typesPackage: types ? { name: types.name, version: types.version } : null,
    entries,
    symbols,
    unchecked,
  };
}
