// A review held against a project's own source, which is read here and sent nowhere.
import { relative, resolve, sep } from "node:path";
import pMap from "p-map";
import { compiledImportsIn } from "../../formats/project/compiled-imports.ts";
import { readSourceFiles } from "../../formats/project/source-files.ts";
import { InputError } from "../../model/input-error.ts";
import { causeOf, foundValue, type Lookup, mapLookup, unlessOutdated } from "../../model/lookup.ts";
import type { PackageSpec } from "../../model/package/names.ts";
import { isLower, sortByVersion } from "../../model/package/versions.ts";
import { installCommand } from "../../model/project/commands.ts";
import type { Project, ProjectDependency } from "../../model/project/project.ts";
import { atLevel } from "../../model/review/finding.ts";
import type { Reference, SourceScan } from "../../model/review/reference.ts";
import { isEsmOnlyNow } from "../../model/review/rules/module-format.ts";
import {
  type Advice,
  adviceOn,
  type Conflict,
  dependentConflicts,
  engineConflicts,
  type Neighbour,
  peerConflicts,
} from "../../model/review/upgrade.ts";
import { findUses, type Use } from "../../model/review/uses.ts";
import { listInWords } from "../../model/text/text.ts";
import { type Context, withMemoizedLoads } from "../context.ts";
import { loadVersion } from "../package/record.ts";
import { fileTest, type Holding, holdingsOf, importNameOf } from "./holdings.ts";
import { loadPair } from "./pair.ts";
import { type Review, reviewPair } from "./review.ts";

const REVIEWED_AT_ONCE = 3;
const LOOKED_UP_AT_ONCE = 16;

export interface Upgrade extends Review {
  uses: Use[];
  conflicts: Conflict[];
  advice: Advice;
  reason: string;
  /** One for each manifest that declares it. */
  commands: string[];
  /** Source files that import it. */
  importers: number;
}

export interface UpgradePlan {
  upgrades: Upgrade[];
  /** Dependencies that could not be looked up or reviewed. */
  failures: { name: string; cause: string }[];
}

interface Bench extends ProjectOnDisk {
  ctx: Context;
  holdings: Holding[];
}

/** A project as it was read from `root`. */
export interface ProjectOnDisk {
  root: string;
  project: Project;
}

async function open(outer: Context, { root, project }: ProjectOnDisk): Promise<Bench> {
  const ctx = withMemoizedLoads(outer);
  return { ctx, root, project, holdings: await holdingsOf(ctx, root, project) };
}

async function scan({ root, project }: Bench, holdings: readonly Holding[]): Promise<SourceScan> {
  const [{ files, unchecked }, { findReferences }] = await Promise.all([
    readSourceFiles(root),
    import("../../analysis/references/references.ts"),
  ]);
  const workspaces = new Map(
    project.dependencies.flatMap(({ workspace }) => (workspace ? [[workspace.name, workspace.folder]] : [])),
  );
  const found = findReferences({ files, workspaces, packages: new Set(holdings.map(importNameOf)) });
  return { ...found, unchecked: [...unchecked, ...found.unchecked] };
}

async function neighboursOf({
  ctx,
  holdings,
}: Bench): Promise<{ neighbours: Neighbour[]; unread: string[] }> {
  const read = async ({ package: name, version, refusal }: Holding): Promise<Neighbour | string> => {
    const known =
      version && !refusal && foundValue(unlessOutdated(await loadVersion(ctx, { name, wanted: version })));
    return known ? { name, installed: known.manifest, latest: known.record.latest } : name;
  };
  const all = await pMap(holdings, read, { concurrency: LOOKED_UP_AT_ONCE });
  return {
    neighbours: all.filter((each) => typeof each !== "string"),
    unread: all.filter((each) => typeof each === "string"),
  };
}

/** Keeps the entry's own style of range. */
function commandFor(project: Project, entry: ProjectDependency, version: string): string {
  const prefix = /^\d+\.\d+\.\d+(?:-\S+)?$/.test(entry.range ?? "")
    ? ""
    : entry.range?.startsWith("~")
      ? "~"
      : "^";
  const command = installCommand(project, entry, prefix + version);
  if (prefix) return command;
  return `${command} ${project.manager === "npm" || project.manager === "pnpm" ? "--save-exact" : "--exact"}`;
}

/** An import that TypeScript compiles to `require` fails as one does. `unsure` are files of which that is not known. */
function asCompiled(
  root: string,
  written: readonly Reference[],
): { references: Reference[]; unsure: string[] } {
  const compiledImportsOf = compiledImportsIn(root);
  const unsure = new Set<string>();
  const references = written.map((each): Reference => {
    if (each.role !== "import" && each.role !== "import()") return each;
    const compiled = compiledImportsOf(each.file);
    if (compiled === "unknown") unsure.add(each.file);
    const isRequire = compiled === "all" || (compiled === "static" && each.role === "import");
    return isRequire ? { ...each, role: "require" } : each;
  });
  return { references, unsure: [...unsure] };
}

function hold(
  bench: Bench,
  holding: Holding,
  review: Review,
  source: SourceScan,
  others: Awaited<ReturnType<typeof neighboursOf>>,
): Upgrade {
  const { project, holdings } = bench;
  const { from, to, pair, findings } = review;
  const isItsFile = fileTest(holding, holdings);
  const written = source.references.filter(
    (each) => each.package === importNameOf(holding) && isItsFile(each.file),
  );
  const { references, unsure } = findings.some(isEsmOnlyNow)
    ? asCompiled(bench.root, written)
    : { references: written, unsure: [] };
  const uses = findUses(references, { ...review, files: foundValue(review.files) });
  const installed = (name: string): string[] => {
    const direct = holdings.filter((each) => each.name === name);
    return (
      direct.length > 0 ? direct : project.packages.filter((each) => each.name === name).slice(-1)
    ).flatMap(({ version }) => version ?? []);
  };
  const conflicts = [
    ...engineConflicts(findings, project.node, process.versions.node),
    ...peerConflicts(pair.from.manifest, pair.to.manifest, installed),
    ...dependentConflicts(holding.name, from, to, others.neighbours),
  ];
  const breaks = atLevel(findings, "breaking").length > 0;
  const opaque = [
    ...new Set(references.filter(({ role }) => role === "opaque").map(({ file, line }) => `${file}:${line}`)),
  ];
  const elsewhere = holdings.filter((each) => each.name === holding.name && each !== holding);
  // With any of these, a line that breaks may have gone unseen.
  const blindSpots = [
    ...project.gaps
      .filter(({ reason }) => reason === "lock-file")
      .map(({ name, text }) => `${name}: ${text}`),
    ...(breaks ? source.unchecked : []),
    review.apiChanges.some(({ level }) => level === "breaking") &&
      opaque.length > 0 &&
      `What is used of it cannot be told at ${listInWords(opaque)}.`,
    unsure.length > 0 &&
      `Whether ${listInWords(unsure)} is compiled to CommonJS is not known: its tsconfig.json could not be read. Install the project first.`,
  ].filter((gap) => gap !== false);
  const unchecked = [
    ...blindSpots,
    holding.assumed &&
      `${holding.name} is neither locked nor installed, so it is taken to be at ${from}, which its range picks.`,
    ...elsewhere.map(
      ({ version, declarations }) =>
        `${listInWords(declarations.map(({ workspace }) => workspace?.folder ?? "The root"))} has ${version}, and was left out. Name that folder to review it.`,
    ),
    references.length === 0 &&
      `No source file imports ${importNameOf(holding)}. Its use as a command, or in configuration, is not seen.`,
    ...(breaks ? [] : source.unchecked),
    breaks &&
      references.length > 0 &&
      "A value that reaches your code with no type or import to follow is not seen. Run your type checker and tests.",
    others.unread.length > 0 && `The peers of ${listInWords(others.unread)} could not be looked up.`,
    ...review.unchecked,
  ].filter((gap) => gap !== false);
  const incomplete =
    blindSpots.length > 0 ? [...new Set([...review.incomplete, "breaking" as const])] : review.incomplete;
  const held = { ...review, unchecked, incomplete, uses, conflicts };
  // A peer range is a promise to the project's own users, so it is not for a command to rewrite.
  const entries = holding.declarations.filter(
    ({ kind }, _index, all) => kind !== "peer" || all.every((each) => each.kind === "peer"),
  );
  return {
    ...held,
    ...adviceOn(held),
    commands: from === to ? [] : [...new Set(entries.map((entry) => commandFor(project, entry, to)))],
    importers: new Set(references.map(({ file }) => file)).size,
  };
}

async function review(
  { ctx }: Bench,
  holding: Holding,
  to: string | null,
  withNotes: boolean,
): Promise<Lookup<Review>> {
  if (holding.refusal) return { status: "off", cause: holding.refusal };
  const pair = await loadPair(
    ctx,
    holding.package,
    holding.version ?? holding.declarations[0]?.range ?? "*",
    to,
  );
  if (pair.status !== "found") return pair;
  const reviewed = await reviewPair(ctx, pair.value, { withNotes });
  return reviewed.failure ?? mapLookup(pair, () => reviewed);
}

/** Where workspaces differ: the version of the one that `path` names, else the lowest. */
function choose({ root, project, holdings }: Bench, name: string, path: string): Holding {
  const named = holdings.filter((each) => each.name === name);
  const candidates = named.length > 0 ? named : holdings.filter((each) => each.package === name);
  const folder = relative(resolve(root), resolve(path)).replaceAll(sep, "/");
  const own = candidates.find(({ declarations }) =>
    declarations.some(({ workspace }) => workspace?.folder === folder),
  );
  const chosen =
    own ?? sortByVersion(candidates.map((each) => ({ each, version: each.version ?? "" }))).at(-1)?.each;
  if (chosen) return chosen;
  if (project.dependencies.some((each) => each.name === name))
    throw new InputError(
      `This project does not install ${name} from a registry, so there is no version to move from.`,
    );
  const isIndirect = project.packages.some((each) => each.name === name);
  throw new InputError(
    isIndirect
      ? `${name} is not a direct dependency. To see what installs it: pkgstats why ${name}`
      : `This project does not depend on ${name}. To review two of its versions: pkgstats diff ${name} <from> [to]`,
  );
}

/** `path` may name a workspace. Throws `InputError` if the project does not declare the package. */
export async function loadUpgrade(
  ctx: Context,
  onDisk: ProjectOnDisk,
  { name, wanted }: PackageSpec,
  path = onDisk.root,
): Promise<Lookup<Upgrade>> {
  const bench = await open(ctx, onDisk);
  const holding = choose(bench, name, path);
  const [reviewed, others, source] = await Promise.all([
    review(bench, holding, wanted, true),
    neighboursOf(bench),
    scan(bench, [holding]),
  ]);
  return mapLookup(reviewed, (value) => hold(bench, holding, value, source, others));
}

/** Every direct dependency that is behind its latest version. */
export async function loadUpgradePlan(
  ctx: Context,
  onDisk: ProjectOnDisk,
  onProgress?: (done: number, total: number) => void,
): Promise<UpgradePlan> {
  const bench = await open(ctx, onDisk);
  const others = await neighboursOf(bench);
  const latest = new Map(others.neighbours.map(({ name, latest: { version } }) => [name, version]));
  // One that could not be looked up is tried again, to learn why.
  const outdated = bench.holdings.filter(
    ({ package: name, version }) =>
      others.unread.includes(name) || isLower(version ?? "", latest.get(name) ?? ""),
  );
  const unread = bench.project.gaps.filter(({ reason }) => reason === "lock-file" || reason === "protocol");
  const plan: UpgradePlan = {
    upgrades: [],
    failures: unread.map(({ name, text }) => ({ name, cause: text })),
  };
  if (outdated.length === 0) return plan;
  const source = await scan(bench, outdated);
  let done = 0;
  async function reviewOne(holding: Holding): Promise<[Holding, Lookup<Review>]> {
    // A stored latest version may be behind, and then so is a review of the move to it.
    const reviewed = unlessOutdated(await review(bench, holding, null, false));
    onProgress?.(++done, outdated.length);
    return [holding, reviewed];
  }
  for (const [holding, reviewed] of await pMap(outdated, reviewOne, { concurrency: REVIEWED_AT_ONCE })) {
    if (reviewed.status === "found") plan.upgrades.push(hold(bench, holding, reviewed.value, source, others));
    else plan.failures.push({ name: holding.name, cause: causeOf(reviewed) });
  }
  return plan;
}
