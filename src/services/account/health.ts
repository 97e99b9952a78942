// Reads what the registry says about packages and their dependencies, and stores the verdicts.

import pMap from "p-map";
import {
  type Evidence,
  type Health,
  healthOf,
  setAsideHealth,
  setAsideOf,
} from "../../model/attention/judge.ts";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { LivePackage } from "../../model/package/package.ts";
import { pinsOf } from "../../model/project/dependency-check.ts";
import { documentRow, jsonKind } from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";
import { loadAdvisories, type Pinned } from "../package/advisories.ts";
import { checkDependencies, dependenciesOf } from "../package/dependencies.ts";
import { loadPackage } from "../package/record.ts";
import { writeBestEffort } from "../resources/background.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";

const HEALTH = jsonKind<Health>("health");
const AT_ONCE = 12;

type Records = Map<PackageName, Lookup<LivePackage>>;

export async function storedHealth(
  ctx: Context,
  names: readonly PackageName[],
): Promise<Map<string, Health>> {
  return new Map(
    [...(await ctx.store.documents.getMany(HEALTH, names))].map(([name, { value }]) => [name, value]),
  );
}

/** For a caller that waits for fresh answers, a stale one is one whose refresh failed. */
const hasFailed = (lookup: Lookup<unknown> | undefined): boolean =>
  lookup?.status === "unavailable" || (lookup?.status === "found" && lookup.stale);

const loadRecords = async (ctx: Context, names: readonly PackageName[]): Promise<Records> =>
  new Map(
    await pMap(names, async (name) => [name, await loadPackage(ctx, name)] as const, {
      concurrency: AT_ONCE,
    }),
  );

const pinOf = ({ name, latest }: LivePackage): Pinned => ({ name, version: latest.version });

/** Resolves to a function that gives the evidence on any of `judged`. */
async function gatherEvidence(
  ctx: Context,
  judged: readonly LivePackage[],
): Promise<(record: LivePackage) => Evidence> {
  const installed = judged.flatMap(({ name, latest }) =>
    dependenciesOf(latest, ["prod", "optional"]).map((each) => ({ ...each, of: name })),
  );
  const all = await checkDependencies(ctx, installed, NO_DEADLINE);
  // A check does not say how current it is. Its sources do, and have just been loaded.
  const [records, advisoriesOf] = await Promise.all([
    loadRecords(ctx, [...judged.map(({ name }) => name), ...all.flatMap((check) => check.package ?? [])]),
    loadAdvisories(ctx, [...judged.map(pinOf), ...pinsOf(all)]),
  ]);
  return (record) => {
    const checks = all.filter(({ of }) => of === record.name);
    const names = [record.name, ...checks.flatMap((check) => check.package ?? [])];
    return {
      advisories: foundValue(advisoriesOf(pinOf(record))),
      checks,
      failed: {
        records: names.some((name) => hasFailed(records.get(name))),
        advisories: [pinOf(record), ...pinsOf(checks)].map(advisoriesOf).some(hasFailed),
      },
    };
  };
}

/** Gives the packages that could not be read in full. One that was never read stays without a verdict. */
export async function checkHealth(ctx: Context, names: readonly PackageName[]): Promise<PackageName[]> {
  const records = await loadRecords(ctx, names);
  const evidenceOn = await gatherEvidence(
    ctx,
    [...records.values()].flatMap((lookup) => foundValue(lookup) ?? []).filter((each) => !setAsideOf(each)),
  );
  const verdictOn = (lookup: Lookup<LivePackage>): { health: Health | null; failed: boolean } => {
    const failed = hasFailed(lookup);
    if (lookup.status === "missing")
      return { health: setAsideHealth(lookup.unpublished ? "unpublished" : "missing"), failed };
    if (lookup.status !== "found") return { health: null, failed };
    const setAside = setAsideOf(lookup.value);
    if (setAside) return { health: setAsideHealth(setAside, lookup.value.latest.version), failed };
    const evidence = evidenceOn(lookup.value);
    return {
      health: healthOf(lookup.value, evidence),
      failed: evidence.failed.records || evidence.failed.advisories,
    };
  };
  const verdicts = [...records].map(([name, lookup]) => ({ name, ...verdictOn(lookup) }));
  const rows = verdicts.flatMap(({ name, health }) =>
    health ? [documentRow({ kind: HEALTH, subject: name }, health, ctx.now())] : [],
  );
  // A stop cancels requests, which says nothing about the packages.
  if (!ctx.stopping.aborted) await writeBestEffort(ctx, ctx.store.documents.put(rows));
  return verdicts.filter(({ failed }) => failed).map(({ name }) => name);
}
