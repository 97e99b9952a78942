// arethetypeswrong's problems, in plain words and each with whom it affects.
import { checkPackage, Package } from "@arethetypeswrong/core";
import type { Analysis, Problem, ProblemKind, ResolutionKind } from "@arethetypeswrong/core/types";
import type { PackagingFinding } from "../../model/checks/packaging.ts";
import { cutShort, listInWords, plainLine } from "../../model/text/text.ts";
import type { PackageFiles } from "../package-files.ts";

interface Wording {
  text: string;
  fix: string;
  /** Code that the types allow fails when it runs, or the types cannot be found. */
  serious?: true;
}

const WORDING: Record<ProblemKind, Wording> = {
  NoResolution: {
    text: "TypeScript finds neither types nor code",
    fix: 'Point "exports" at files that are published. For the old resolution, add "main" and "types", or "typesVersions".',
    serious: true,
  },
  UntypedResolution: {
    text: "TypeScript finds the code but no types",
    fix: 'Put a declaration file beside each file that "exports" names, or add a "types" condition.',
    serious: true,
  },
  FalseCJS: {
    text: "The types say CommonJS but the code is an ES module, so a default import gets the wrong type",
    fix: 'Give the "import" condition declarations of its own, in a .d.mts file.',
  },
  FalseESM: {
    text: "The types say ES module but the code is CommonJS, so TypeScript may refuse a require() that works",
    fix: 'Give the "require" condition declarations of its own, in a .d.cts file.',
  },
  CJSResolvesToESM: {
    text: "There is only an ES module, which require() cannot load before Node 20.19 and 22.12",
    fix: "Nothing, if that is meant. Otherwise publish a CommonJS build too.",
  },
  NamedExports: {
    text: "The types allow named imports that Node cannot find in the CommonJS code, and that fail when run",
    fix: "Assign each export as exports.name = …, or add an ES module wrapper.",
    serious: true,
  },
  FallbackCondition: {
    text: 'TypeScript finds the types only by falling through to a later condition of "exports"',
    fix: "Put a declaration file beside the file that the first condition names.",
  },
  FalseExportDefault: {
    text: "The types declare a default export but the code sets module.exports, so TypeScript asks for a .default that is not there",
    fix: 'Write "export =" in place of "export default" in the declarations.',
    serious: true,
  },
  MissingExportEquals: {
    text: "The types leave out what module.exports itself is, so TypeScript asks for a needless .default",
    fix: 'Declare the export with "export =".',
  },
  CJSOnlyExportsDefault: {
    text: "The default export is only at exports.default, so Node and bundlers disagree on what a default import gives",
    fix: "Assign it to module.exports too, or publish an ES module.",
  },
  UnexpectedModuleSyntax: {
    text: "A file's syntax is not of the module format that its ending and package.json declare",
    fix: 'Rename the file to .mjs or .cjs, or set "type" in the nearest package.json.',
  },
  InternalResolutionError: {
    text: "An import inside the declarations leads nowhere, so some types become any",
    fix: "Publish the file, and write relative imports with their .js ending.",
    serious: true,
  },
};

const AUDIENCES: Record<ResolutionKind, string> = {
  "node16-esm": "Node with import",
  "node16-cjs": "Node with require()",
  bundler: "a bundler",
  node10: 'the old "node10" resolution',
};

interface Occurrence {
  problem: Problem;
  entry: string;
  resolution: ResolutionKind;
  /** Whether the entry has types under any resolution. */
  hasTypes: boolean;
}

const occurrencesIn = ({ entrypoints, problems }: Analysis): Occurrence[] =>
  Object.values(entrypoints).flatMap(({ subpath: entry, resolutions, hasTypes }) =>
    Object.values(resolutions).flatMap(({ resolutionKind: resolution, visibleProblems = [] }) =>
      visibleProblems.flatMap((at) =>
        problems[at] ? [{ problem: problems[at], entry, resolution, hasTypes }] : [],
      ),
    ),
  );

/** An import that `declare module` in the same file answers needs no file of its own. */
function isDeclaredInPlace(problem: Problem, pkg: Package): boolean {
  if (problem.kind !== "InternalResolutionError") return false;
  const text = pkg.tryReadFile(problem.fileName) ?? "";
  return ["'", '"'].some((quote) =>
    text.includes(`declare module ${quote}${problem.moduleSpecifier}${quote}`),
  );
}

function detailOf(problem: Problem): string {
  if (problem.kind === "InternalResolutionError") return ` ("${problem.moduleSpecifier}")`;
  return problem.kind === "NamedExports" && problem.missing.length > 0
    ? ` (${listInWords(problem.missing)})`
    : "";
}

function describe(name: string, first: Problem, occurrences: readonly Occurrence[]): PackagingFinding {
  const { text, fix, serious } = WORDING[first.kind];
  const entries = [...new Set(occurrences.map(({ entry }) => name + entry.slice(1)))];
  const resolutions = (Object.keys(AUDIENCES) as ResolutionKind[]).filter((kind) =>
    occurrences.some(({ resolution }) => resolution === kind),
  );
  // A package that is offered to `import` alone does not resolve for `require`, by its author's choice.
  const importOnly =
    first.kind === "NoResolution" && !resolutions.includes("node16-esm") && !resolutions.includes("bundler");
  const minor = first.kind === "CJSResolvesToESM" || resolutions.every((kind) => kind === "node10");
  // An entry that offers no types at all has none to be wrong.
  const breaks =
    serious &&
    !importOnly &&
    occurrences.some(
      ({ entry, resolution, hasTypes }) =>
        entry === "." && resolution !== "node10" && (hasTypes || first.kind === "NoResolution"),
    );
  const path = "typesFileName" in first ? first.typesFileName : "fileName" in first ? first.fileName : null;
  const onlyMain = occurrences.every(({ entry }) => entry === ".");
  const who = first.kind === "CJSResolvesToESM" ? "People" : "TypeScript users";
  return {
    tool: "arethetypeswrong",
    code: first.kind,
    level: breaks ? "error" : minor ? "suggestion" : "warning",
    text: cutShort(
      plainLine(`${text}${detailOf(first)}.${onlyMain ? "" : ` This is so for ${listInWords(entries)}.`}`),
      500,
    ),
    affects:
      resolutions.length === 4
        ? `All ${who}`
        : `${who} on ${listInWords(
            resolutions.map((kind) => AUDIENCES[kind]),
            4,
          )}`,
    fix,
    breaks: breaks ? "types" : null,
    file: path?.slice(`/node_modules/${name}/`.length) ?? null,
  };
}

/** Its own `directoryExists` goes through every file, and the compiler asks that for every import. */
class IndexedPackage extends Package {
  private readonly folders = new Set(
    this.listFiles().flatMap((file) => Array.from(file.matchAll(/\//g), ({ index }) => file.slice(0, index))),
  );

  override directoryExists(path: string): boolean {
    return this.folders.has(path.replace(/\/$/, ""));
  }
}

/** `null` for a package without declarations. One finding for each kind of problem. */
export async function findTypeProblems(
  { name, version, files }: PackageFiles,
  entrypoints: string[],
): Promise<PackagingFinding[] | null> {
  const mounted = Object.fromEntries(
    [...files].map(([path, bytes]) => [`/node_modules/${name}/${path}`, bytes]),
  );
  const pkg = new IndexedPackage(mounted, name, version);
  const result = await checkPackage(pkg, { entrypoints });
  if (!result.types) return null;
  const all = occurrencesIn(result).filter(({ problem }) => !isDeclaredInPlace(problem, pkg));
  return (Object.keys(WORDING) as ProblemKind[]).flatMap((kind) => {
    const ofKind = all.filter(({ problem }) => problem.kind === kind);
    const current = ofKind.filter(({ resolution }) => resolution !== "node10");
    // Entry points that only the old resolution misses would hide the ones that everybody misses.
    const old = ofKind.filter(({ entry }) => !current.some((other) => other.entry === entry));
    return [ofKind.filter((each) => !old.includes(each)), old].flatMap((group) =>
      group[0] ? [describe(name, group[0].problem, group)] : [],
    );
  });
}
