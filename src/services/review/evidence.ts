// Loads what the rules judge, each part on its own, so that one that is late or refused costs only itself.
import type { Analysed } from "../../model/analysed.ts";
import { type CapabilityScan, kindsIn } from "../../model/checks/capabilities.ts";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import type { Advisory } from "../../model/package/advisory.ts";
import { type FileFacts, withFileFacts } from "../../model/package/file-facts.ts";
import type { Both, InterfaceChange } from "../../model/review/version-change.ts";
import type { Context } from "../context.ts";
import { loadAdvisories } from "../package/advisories.ts";
import { loadCapabilities } from "../package/checks.ts";
import { loadApiComparison } from "../package/exports.ts";
import { loadFileFacts } from "../package/file-facts.ts";
import type { Deadline } from "../resources/deadline.ts";
import type { VersionPair } from "./pair.ts";

/** To a rule, an analysis that is past a limit is one more thing that could not be had. */
export function resultOf<T>(lookup: Lookup<Analysed<T>>): Lookup<T> {
  if (lookup.status !== "found") return lookup;
  const { value } = lookup;
  return value.status === "done"
    ? { ...lookup, value: value.result }
    : { status: "unavailable", cause: value.reason };
}

function both<T>(from: Lookup<T>, to: Lookup<T>): Lookup<Both<T>> {
  if (to.status !== "found") return to;
  return from.status === "found" ? { ...to, value: { from: from.value, to: to.value } } : from;
}

/** A tarball past a limit may hide an install script, so here that is a failure. */
async function loadFacts(ctx: Context, version: VersionPair["to"]): Promise<Lookup<FileFacts>> {
  const facts = await loadFileFacts(ctx, version);
  return facts.status === "off" ? { ...facts, status: "unavailable" } : facts;
}

export async function loadInterfaceChange(
  ctx: Context,
  { from, to }: VersionPair,
  deadline: Deadline,
): Promise<InterfaceChange> {
  const [facts, api] = await Promise.all([
    deadline.lookup(Promise.all([loadFacts(ctx, from), loadFacts(ctx, to)]).then((each) => both(...each))),
    deadline.lookup(loadApiComparison(ctx, from, to)),
  ]);
  // Both or neither: a registry's claim held against the other's files would show changes that are not there.
  const known = foundValue(facts);
  return {
    from: known ? withFileFacts(from.manifest, known.from) : from.manifest,
    to: known ? withFileFacts(to.manifest, known.to) : to.manifest,
    facts,
    api,
  };
}

export async function loadBothCapabilities(
  ctx: Context,
  { from, to }: VersionPair,
): Promise<Lookup<Both<CapabilityScan>>> {
  const current = await loadCapabilities(ctx, to);
  const scan = foundValue(current);
  // Where the new version can do nothing, what the old one could does not matter.
  const isInert =
    scan && kindsIn(scan).length === 0 && scan.capabilities.every(({ kind }) => kind !== "obfuscated");
  return both(!scan || isInert ? current : await loadCapabilities(ctx, from), current);
}

export async function loadBothAdvisories(ctx: Context, pair: VersionPair): Promise<Lookup<Both<Advisory[]>>> {
  const { name } = pair.to.record;
  const [from, to] = [
    { name, version: pair.from.manifest.version },
    { name, version: pair.to.manifest.version },
  ];
  const advisoriesOn = await loadAdvisories(ctx, [from, to]);
  return both(advisoriesOn(from), advisoriesOn(to));
}
