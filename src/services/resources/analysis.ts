// Analyses as resources of tarballs: each is computed once, in the pool, and stored under the tarballs' checksums.
import { createHash } from "node:crypto";
import {
  ANALYSIS_LIMITS,
  type AnalysisTask,
  type DependencyAnswer,
  type DependencyQuestion,
  type PackedPackage,
} from "../../analysis/protocol.ts";
import type { Analysed } from "../../model/analysed.ts";
import { DAY_MS } from "../../model/day.ts";
import { causeOf, found, type Lookup } from "../../model/lookup.ts";
import { parseDependency } from "../../model/package/dependency.ts";
import { satisfies } from "../../model/package/versions.ts";
import { plural } from "../../model/text/format.ts";
import { PoolFull } from "../../runtime/pool.ts";
import { type ThreadOptions, WorkerOutOfMemory, WorkerTimeout } from "../../runtime/thread.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { type Context, withMemoizedLoads } from "../context.ts";
import { loadPick } from "../package/pick.ts";
import type { PackageVersion } from "../package/record.ts";
import { fetchTarball, tarballId } from "../package/tarball.ts";
import { attempt } from "./failures.ts";
import { defineResource, load, type Resource } from "./resource.ts";
import { readStored } from "./stored.ts";

// A tarball never changes, but the versions that its ranges install do, and so does how busy this machine is.
const WITH_DEPENDENCIES_MS = 7 * DAY_MS;
const REFUSAL_MS = DAY_MS / 24;

type Versions = readonly [PackageVersion, ...PackageVersion[]];
type Kept<Result> = Analysed<Result> & { readDependencies: boolean };

export type Analysis<Options, Result> = Resource<{ versions: Versions; options: Options }, Kept<Result>>;

interface Definition<Result = never> {
  /** Part of the store's format. */
  kind: string;
  /** Raise it when the result changes, and what is stored is computed again. */
  shape?: number;
  /** Starts a sentence: `Reading the declarations`. */
  label: string;
  /** A `*-worker.ts` that calls `serveAnalysis`. Set `heavy: false` for one that takes milliseconds. */
  task: ThreadOptions;
  /** Whether a result may have been cut short by a limit of time, so that it is kept no longer than a refusal. */
  isCutShort?(result: Result): boolean;
}

const packed = ({ record, manifest }: PackageVersion, tarball: Uint8Array): PackedPackage => ({
  name: record.name,
  version: manifest.version,
  tarball,
});

/** Picks versions as npm does in the main: one that is already there wins over a newer one. */
function dependencyFetcher(ctx: Context): (question: DependencyQuestion) => Promise<DependencyAnswer> {
  const picked = new Map<string, PackageVersion[]>();
  return async ({ name: alias, spec }) => {
    const { package: name, range: wanted } = parseDependency(alias, spec);
    if (!name) return { cause: `${alias} does not come from a registry.` };
    if (!picked.has(name) && picked.size >= ANALYSIS_LIMITS.dependencies)
      return { cause: `The limit of ${ANALYSIS_LIMITS.dependencies} dependencies was reached.` };
    const known = picked.get(name) ?? [];
    picked.set(name, known);
    const lookup = await loadPick(ctx, { name, wanted });
    if (lookup.status !== "found") return { cause: causeOf(lookup) };
    const version = known.find(({ manifest }) => satisfies(manifest.version, wanted ?? "*")) ?? lookup.value;
    if (!known.includes(version)) known.push(version);
    const tarball = await attempt(ctx, `tarball ${name} ${tarballId(version)}`, () =>
      fetchTarball(ctx, version),
    );
    if (tarball.status === "packed") return packed(version, tarball.bytes);
    return { cause: tarball.status === "refused" ? tarball.reason : tarball.cause };
  };
}

function refusalOf(ctx: Context, { label, task }: Definition, error: unknown): string {
  if (error instanceof WorkerTimeout)
    return `${label} took longer than the limit of ${plural(Math.ceil(task.timeoutMs / 1000), "second")}.`;
  if (error instanceof WorkerOutOfMemory)
    return `${label} needed more than the limit of ${task.memoryMb} MB of memory.`;
  if (error instanceof PoolFull) throw new UpstreamError("busy", error.message, 10_000);
  if (ctx.stopping.aborted) throw new UpstreamError("busy", "The server is shutting down.");
  ctx.log.error({ err: error }, `${label} failed.`);
  return `${label} failed on this package.`;
}

async function analyse<Options, Result>(
  ctx: Context,
  definition: Definition,
  versions: Versions,
  options: Options,
): Promise<Kept<Result>> {
  const tarballs = await Promise.all(versions.map((version) => fetchTarball(ctx, version)));
  const packages: PackedPackage[] = [];
  for (const [index, tarball] of tarballs.entries()) {
    if (tarball.status === "refused") return { ...tarball, readDependencies: false };
    packages.push(packed(versions[index] as PackageVersion, tarball.bytes));
  }
  const fetchDependency = dependencyFetcher(withMemoizedLoads(ctx));
  let readDependencies = false;
  function answer(question: DependencyQuestion): Promise<DependencyAnswer> {
    readDependencies = true;
    return fetchDependency(question);
  }
  const task: AnalysisTask<Options, Result> = { heavy: true, ...definition.task };
  const bytes = packages.reduce((sum, { tarball }) => sum + tarball.length, 0);
  try {
    const analysed = await ctx.pool.run(task, { packages, options }, { urgency: ctx.urgency, bytes, answer });
    return { ...analysed, readDependencies };
  } catch (error) {
    return { status: "refused", reason: refusalOf(ctx, definition, error), readDependencies };
  }
}

export const defineAnalysis = <Options, Result>(definition: Definition<Result>): Analysis<Options, Result> =>
  defineResource({
    kind: jsonKind(definition.kind, { shape: definition.shape }),
    upstream: "registry",
    subject: ({ versions }) => versions[0].record.name,
    part: ({ versions, options }) =>
      createHash("sha256")
        .update(JSON.stringify([versions.map(tarballId), options]))
        .digest("base64url"),
    maxAgeMs: (_ctx, kept) =>
      kept?.status !== "done" || definition.isCutShort?.(kept.result)
        ? REFUSAL_MS
        : kept.readDependencies
          ? WITH_DEPENDENCIES_MS
          : Number.POSITIVE_INFINITY,
    acceptsStaleSources: true,
    fetch: (ctx, { versions, options }) => analyse(ctx, definition, versions, options),
  });

/** Computes it unless it is stored. `versions` are of one package, and `options` are JSON. */
export const loadAnalysis = <Options, Result>(
  ctx: Context,
  analysis: Analysis<Options, Result>,
  versions: Versions,
  options: Options,
): Promise<Lookup<Analysed<Result>>> => load(ctx, analysis, { versions, options });

/** `null` unless it has been computed. It starts no work. */
export async function storedAnalysis<Options, Result>(
  ctx: Context,
  analysis: Analysis<Options, Result>,
  versions: Versions,
  options: Options,
): Promise<Lookup<Analysed<Result>> | null> {
  const stored = await readStored(ctx, analysis, { versions, options });
  return stored?.value ? found(stored.value, stored.fetchedAt) : null;
}
