// How the API of a package's new version differs from the old one's.
import type { ExportsSource } from "../../../model/package/exports.ts";
import type { ApiChange, ApiComparison } from "../../../model/review/api-changes.ts";
import { formatBytes, formatCount } from "../../../model/text/format.ts";
import { listInWords } from "../../../model/text/text.ts";
import type { AnalysisInput } from "../../package-files.ts";
import { type DeclaredApi, readDeclaredApi } from "../declared-api.ts";
import { entryPointsOf } from "../entry-points.ts";
import { type Installation, install } from "../installation.ts";
import { LIMITS } from "../limits.ts";
import { sourceOf } from "../read-exports.ts";
import { compareDeclarations, needsPlatform } from "./compare-declarations.ts";
import { compareEntryPoints, compareNames, compareRequire } from "./compare-entries.ts";

import { aChange } from "./wording.ts";

export interface ComparisonOptions {
  /** For each version, that of its `@types` package, if it ships no declarations and has one. */
  typesVersions: [from: string | null, to: string | null];
}

type Apis = [DeclaredApi | null, DeclaredApi | null];

async function readBoth(old: Installation, next: Installation, withPlatform = false): Promise<Apis> {
  const options = { withPlatform, withRequire: true };
  const before = await readDeclaredApi(old, options);
  const moreEntries = [...(before?.entries.keys() ?? [])].filter((entry) => entry.startsWith("."));
  const after = await readDeclaredApi(next, { ...options, moreEntries });
  const needsMore =
    !withPlatform && before && after && [before, after].some((api) => api.withPlatform || needsPlatform(api));
  return needsMore ? readBoth(old, next, true) : [before, after];
}

/** Why the declarations cannot be held against each other, if they cannot. */
function obstacle([before, after]: Apis): string | null {
  if (!before && !after) return "Neither version has type declarations";
  if (!before || !after) return `The ${before ? "new" : "old"} version has no type declarations`;
  if (before.tooLarge || after.tooLarge)
    return `The declarations are over the limit of ${formatBytes(LIMITS.sourceBytes)}`;
  const [from, to] = [before, after].map((api) =>
    sourceOf(api) === "definitely-typed" ? api.installation.types?.package.version : undefined,
  );
  return from && from === to ? "DefinitelyTyped has the same declarations for both versions" : null;
}

function droppedTypes([before, after]: Apis): ApiChange[] {
  if (!before || after || sourceOf(before) !== "bundled") return [];
  const text =
    "It no longer ships type declarations, so TypeScript code that imports it fails under `strict`.";
  return [
    aChange({
      kind: "export-removed",
      level: "breaking",
      entry: ".",
      typeOnly: true,
      file: "package.json",
      text,
    }),
  ];
}

const ORDER: ApiChange["kind"][] = [
  "format-changed",
  "entry-removed",
  "export-removed",
  "export-changed",
  "export-deprecated",
  "export-added",
];

export async function compareApis({
  packages,
  options,
  loadDependency,
}: AnalysisInput<ComparisonOptions>): Promise<ApiComparison> {
  const [from, to = from] = packages;
  const old = await install(from, options.typesVersions[0], loadDependency);
  const next = await install(to, options.typesVersions[1], loadDependency);
  const apis = await readBoth(old, next);
  const [before, after] = apis;
  const cause = obstacle(apis);
  const declared = before && after && !cause ? compareDeclarations(before, after) : null;

  const entries = entryPointsOf(old.main);
  const untyped = entries.code.filter(
    (entry) => !declared || !before?.entries.get(entry) || !after?.entries.get(entry),
  );
  const named = await compareNames(old, next, untyped);
  const entryChanges = compareEntryPoints(old, next);
  const isReported = (entry: string): boolean =>
    !!declared?.changes.some((change) => change.kind === "format-changed" && change.entry === entry);
  const required = await compareRequire(
    old,
    next,
    [...new Set([...entries.code.slice(0, 1), ...untyped])].filter((entry) => !isReported(entry)),
  );

  const all = [
    ...entryChanges,
    ...droppedTypes(apis),
    ...required,
    ...(declared?.changes ?? []),
    ...named.changes,
  ].sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind) || Number(a.typeOnly) - Number(b.typeOnly));
  const levels = (["breaking", "note"] as const).map((level) =>
    all.filter((change) => change.level === level),
  );
  const namesOnly = untyped.filter((entry) => !entryChanges.some((change) => change.entry === entry));
  const unchecked = [
    cause && `${cause}, so only the names of exports were compared.`,
    !cause &&
      namesOnly.length > 0 &&
      `Only names were compared for ${listInWords(namesOnly.map((entry) => `\`${entry}\``))}, for lack of declarations.`,
    named.doubtful.length > 0 &&
      `The code does not show whether it still exports ${listInWords(named.doubtful.map((name) => `\`${name}\``))}.`,
    ...(declared?.unchecked ?? []),
    ...(declared ? apis.flatMap((api) => api?.unchecked ?? []) : []),
    ...old.unchecked(),
    ...next.unchecked(),
    levels.some(({ length }) => length > LIMITS.changes) &&
      `Only the first ${formatCount(LIMITS.changes)} breaks and as many notes are listed.`,
  ].filter((sentence) => typeof sentence === "string");
  const sourceFor = (api: DeclaredApi | null): ExportsSource =>
    api && (declared || !before || !after) ? sourceOf(api) : "inferred";
  return {
    sources: { from: sourceFor(before), to: sourceFor(after) },
    changes: levels.flatMap((changes) => changes.slice(0, LIMITS.changes)),
    unchecked: [...new Set(unchecked)],
    incomplete:
      Boolean(declared?.incomplete) ||
      apis.some((api) => api?.tooLarge) ||
      next.unchecked().length > 0 ||
      (levels[0]?.length ?? 0) > LIMITS.changes,
  };
}
