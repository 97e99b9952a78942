import ts from "typescript6";
import { describe, expect, it } from "vitest";
import { comparisonOf, filesOf } from "./packages.ts";
import { PLANTED_PAIRS } from "./planted-pairs.ts";

const OPTIONS = {
  strict: true,
  noEmit: true,
  types: [],
  lib: ["lib.es2022.d.ts"],
  module: ts.ModuleKind.Preserve,
  target: ts.ScriptTarget.ES2022,
};
const GLOBALS =
  "interface Buffer<T = 1> { bytes: 1 } declare const Buffer: { of(): Buffer }; interface URL { href: string }";
const stock = ts.createCompilerHost(OPTIONS);
const libs = new Map();

/** The compiler's own verdict, with its own module resolution and nothing of the analysis. */
function errorsOf(contents, consumers: string[]): number[] {
  const files = new Map(
    Object.entries(filesOf(contents)).map(([path, text]) => [`/app/node_modules/pkg/${path}`, text]),
  );
  const roots = consumers.map((code, index) => files.set(`/app/${index}.ts`, code) && `/app/${index}.ts`);
  files.set("/app/globals.d.ts", GLOBALS);
  const program = ts.createProgram([...roots, "/app/globals.d.ts"], OPTIONS, {
    ...stock,
    directoryExists: () => true,
    realpath: (path) => path,
    fileExists: (path) => files.has(path),
    readFile: (path) => files.get(path),
    getSourceFile(path, version) {
      if (files.has(path)) return ts.createSourceFile(path, files.get(path), version);
      if (!libs.has(path)) libs.set(path, stock.getSourceFile(path, version));
      return libs.get(path);
    },
  });
  return roots.map((root) => program.getSemanticDiagnostics(program.getSourceFile(root)).length);
}

describe("the comparison of two versions' APIs", () => {
  it.each(PLANTED_PAIRS)("$name", async ({ name, before, after, consumer, breaks }) => {
    const { changes, unchecked } = await comparisonOf(before, after);
    const found = changes.filter(({ level }) => level === "breaking");
    expect(found.map(({ kind, symbol, entry }) => `${kind} ${symbol ?? entry}`).sort()).toEqual(
      breaks.toSorted(),
    );
    if (breaks.length === 0)
      expect(unchecked).toHaveLength(Number(name.includes("conditional type is rewritten")));

    const witnesses = found
      .filter(({ kind }) => kind !== "entry-removed")
      .map(({ witness }) => witness?.code);
    expect(witnesses).not.toContain(undefined);
    const consumers = [consumer, ...witnesses];
    expect(errorsOf(before, consumers), consumers.join("\n\n")).toEqual(consumers.map(() => 0));
    expect(errorsOf(after, consumers).map(Boolean)).toEqual(consumers.map(() => breaks.length > 0));
  });
});
