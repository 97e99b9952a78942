// Gathers what the registry says about packages and their direct dependencies.
import pMap from "p-map";
import {
  type Exposure,
  type RegistryEvidence,
  type SetAside,
  setAsideOf,
  weakest,
} from "../../model/attention/evidence.ts";
import { caretLineOf, newestOfEachLine } from "../../model/attention/lines.ts";
import { compatiblePredecessor, lastPublished, recentReleases } from "../../model/attention/releases.ts";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import type { Advisory } from "../../model/package/advisory.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { LivePackage, Release } from "../../model/package/package.ts";
import { isLower } from "../../model/package/versions.ts";
import { type DependencyCheck, pinsOf } from "../../model/project/dependency-check.ts";
import type { Context } from "../context.ts";
import { loadAdvisories, type Pinned } from "../package/advisories.ts";
import { checkDependencies, dependenciesOf } from "../package/dependencies.ts";
import { loadPackage, loadReleases } from "../package/record.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";
import { writeStored } from "../resources/stored.ts";
import { coverageOf, hasFailed, REGISTRY_EVIDENCE } from "./evidence.ts";

const AT_ONCE = 12;
const MOST_OLDER_LINES = 30;

/** A package in the registry. `releases` is `null` when they could not be read. */
interface Subject {
  record: LivePackage;
  releases: Release[] | null;
  stale: boolean;
}

/** What was read for a whole batch. */
interface Sources {
  checks: (DependencyCheck & { of: PackageName })[];
  records: Map<PackageName, Lookup<LivePackage>>;
  advisoriesOf(pin: Pinned): Lookup<Advisory[]>;
}

const loadRecords = async (ctx: Context, names: Iterable<PackageName>): Promise<Sources["records"]> =>
  new Map(
    await pMap(new Set(names), async (name) => [name, await loadPackage(ctx, name)] as const, {
      concurrency: AT_ONCE,
    }),
  );

const pinOf = ({ name, latest }: LivePackage): Pinned => ({ name, version: latest.version });

/** The newest release of each line below the latest's. */
function olderLinesOf({ record: { name, latest }, releases }: Subject): Pinned[] {
  const current = caretLineOf(latest.version);
  return newestOfEachLine(releases ?? [])
    .filter(({ version }) => isLower(version, latest.version) && caretLineOf(version) !== current)
    .map(({ version }) => ({ name, version }));
}

async function loadSources(ctx: Context, subjects: readonly Subject[]): Promise<Sources> {
  const installed = subjects.flatMap(({ record: { name, latest } }) =>
    dependenciesOf(latest, ["prod", "optional"]).map((each) => ({ ...each, of: name })),
  );
  const checks = await checkDependencies(ctx, installed, NO_DEADLINE);
  const own = subjects.flatMap((each) => [
    pinOf(each.record),
    ...olderLinesOf(each).slice(0, MOST_OLDER_LINES),
  ]);
  // A check does not say how current it is. Its sources do, and have just been loaded.
  const [records, advisoriesOf] = await Promise.all([
    loadRecords(
      ctx,
      checks.flatMap((check) => check.package ?? []),
    ),
    loadAdvisories(ctx, [...own, ...pinsOf(checks)]),
  ]);
  return { checks, records, advisoriesOf };
}

function onDependencies(
  { record, stale }: Subject,
  { checks: all, records, advisoriesOf }: Sources,
): Pick<RegistryEvidence, "dependencies" | "advisories"> {
  const own = all.filter(({ of }) => of === record.name);
  // Two aliases of one version are one dependency.
  const checks = [...new Map(own.map((check) => [`${check.package} ${check.version}`, check])).values()];
  const coverage = weakest(
    stale ? "stale" : own.every(({ status }) => status === "checked") ? "complete" : "partial",
    coverageOf(checks.map((check) => (check.package ? records.get(check.package) : undefined))),
  );
  const pins = [pinOf(record), ...pinsOf(checks)];
  const exposures = pins.flatMap((pin, index) =>
    (foundValue(advisoriesOf(pin)) ?? []).map(
      (advisory): Exposure => ({ advisory, ...pin, carriers: index === 0 ? [] : [pin] }),
    ),
  );
  const value = checks.map(({ package: name, version, latest, lag, deprecated }) => {
    return { package: name, version, latest, lag, deprecated };
  });
  return {
    dependencies: { value, coverage },
    advisories: { value: exposures, coverage: weakest(coverage, coverageOf(pins.map(advisoriesOf))) },
  };
}

function onOlderLines(subject: Subject, { advisoriesOf }: Sources): RegistryEvidence["unfixedLines"] {
  if (!subject.releases) return undefined;
  const all = olderLinesOf(subject);
  const pins = all.slice(0, MOST_OLDER_LINES);
  const value = pins.flatMap((pin) => {
    const advisories = foundValue(advisoriesOf(pin)) ?? [];
    return advisories.length > 0 ? [{ line: caretLineOf(pin.version), newest: pin.version, advisories }] : [];
  });
  const listed = subject.stale ? "stale" : pins.length < all.length ? "partial" : "complete";
  return { value, coverage: weakest(listed, coverageOf(pins.map(advisoriesOf))) };
}

function evidenceOn(subject: Subject, sources: Sources, now: number): RegistryEvidence {
  const { record, releases, stale } = subject;
  const { latest, hasOlderMajor, versionCount } = record;
  const { version, repository } = latest;
  const coverage = stale ? "stale" : "complete";
  const recent = releases && recentReleases(releases, now);
  const always: RegistryEvidence = {
    version,
    versionCount,
    setAside: setAsideOf(record),
    repository,
    hasOlderMajor,
    releases: recent ? { ...recent, coverage: weakest(coverage, recent.coverage) } : undefined,
  };
  if (always.setAside) return always;
  const fields = {
    description: Boolean(latest.description),
    license: latest.licenses.length > 0,
    repository: Boolean(repository),
  };
  return {
    ...always,
    gitHead: latest.gitHead,
    lastPublished: releases && lastPublished(releases, version),
    compatibleWith: releases ? compatiblePredecessor(releases, version) : undefined,
    hasDependencies: dependenciesOf(latest, ["prod", "optional", "peer"]).length > 0,
    fields: latest.installFieldsOnly ? undefined : { value: fields, coverage },
    unfixedLines: onOlderLines(subject, sources),
    ...onDependencies(subject, sources),
  };
}

const gone = (setAside: SetAside): RegistryEvidence => ({
  version: null,
  setAside,
  repository: null,
  hasOlderMajor: false,
});

const isStale = ({ releases, dependencies, advisories, unfixedLines }: RegistryEvidence): boolean =>
  [releases, dependencies, advisories, unfixedLines].some((signal) => signal?.coverage === "stale");

/** Gives the packages that could not be read in full. One that was never read stays without evidence. */
export async function gatherRegistryEvidence(
  ctx: Context,
  names: readonly PackageName[],
): Promise<PackageName[]> {
  const records = await loadRecords(ctx, names);
  const subjects = await pMap(
    [...records.values()].filter((lookup) => lookup.status === "found"),
    async ({ value: record, stale }) => ({
      record,
      stale,
      releases: foundValue(await loadReleases(ctx, record)),
    }),
    { concurrency: AT_ONCE },
  );
  const sources = await loadSources(
    ctx,
    subjects.filter(({ record }) => !setAsideOf(record)),
  );
  const evidence = new Map(subjects.map((each) => [each.record.name, evidenceOn(each, sources, ctx.now())]));
  for (const [name, lookup] of records) {
    if (lookup.status === "missing") evidence.set(name, gone(lookup.unpublished ? "unpublished" : "missing"));
  }
  // A stop cancels requests, which says nothing about the packages.
  if (!ctx.stopping.aborted && evidence.size > 0) await writeStored(ctx, REGISTRY_EVIDENCE, evidence);
  return names.filter((name) => {
    const gathered = evidence.get(name);
    return gathered ? isStale(gathered) : hasFailed(records.get(name));
  });
}
