// Reads what the registry says about packages and their dependencies, and stores the verdicts.
import { type Health, healthOf, setAsideHealth, setAsideOf } from "../../model/attention/judge.ts";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/names.ts";
import type { LivePackage } from "../../model/package.ts";
import { mapLimited } from "../../runtime/waiting.ts";
import { documentRow, jsonKind } from "../../store/documents.ts";
import { keep } from "../background.ts";
import type { Context } from "../context.ts";
import { NO_DEADLINE } from "../deadline.ts";
import { loadAdvisories } from "../package/advisories.ts";
import { checkDependencies, dependenciesOf } from "../package/dependencies.ts";
import { loadPackage } from "../package/record.ts";

const HEALTH = jsonKind<Health>("health");

export async function storedHealth(
  ctx: Context,
  names: readonly PackageName[],
): Promise<Map<string, Health>> {
  return new Map(
    [...(await ctx.store.documents.getMany(HEALTH, names))].map(([name, { value }]) => [name, value]),
  );
}

/** A package that could not be read keeps its earlier verdict, or stays without one. Gives those packages. */
export async function checkHealth(ctx: Context, names: readonly PackageName[]): Promise<PackageName[]> {
  const lookups = await mapLimited(names, 12, async (name) => ({
    name,
    lookup: await loadPackage(ctx, name),
  }));
  const judged = lookups
    .flatMap(({ lookup }) => foundValue(lookup) ?? [])
    .filter((record) => !setAsideOf(record));
  const pinOf = ({ name, latest }: LivePackage): { name: PackageName; version: string } => ({
    name,
    version: latest.version,
  });
  const installed = judged.flatMap(({ name, latest }) =>
    dependenciesOf(latest, ["prod", "optional"]).map((each) => ({ ...each, of: name })),
  );
  const checks = await checkDependencies(ctx, installed, NO_DEADLINE);
  const advisoriesOf = await loadAdvisories(ctx, judged.map(pinOf));

  const verdictOn = (lookup: Lookup<LivePackage>): Health | null => {
    if (lookup.status !== "found") return lookup.status === "missing" ? setAsideHealth("unpublished") : null;
    const record = lookup.value;
    const setAside = setAsideOf(record);
    if (setAside) return setAsideHealth(setAside, record.latest.version);
    return healthOf(
      record,
      foundValue(advisoriesOf(pinOf(record))),
      checks.filter(({ of }) => of === record.name),
    );
  };
  const rows = lookups.flatMap(({ name, lookup }) => {
    const verdict = verdictOn(lookup);
    return verdict ? [documentRow({ kind: HEALTH, subject: name }, verdict, ctx.now())] : [];
  });
  // A stop cancels requests, which says nothing about the packages.
  if (!ctx.stopping.aborted) await keep(ctx, ctx.store.documents.put(rows));
  return lookups
    .filter(({ lookup }) => (lookup.status === "found" ? lookup.stale : lookup.status !== "missing"))
    .map(({ name }) => name);
}
