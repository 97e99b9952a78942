// The version that npm picks for a dependency, on the Node that this program runs on.
import type { Lookup } from "../../model/lookup.ts";
import type { PackageSpec } from "../../model/package/names.ts";
import { pickRelease, runsOn } from "../../model/package/versions.ts";
import type { Context } from "../context.ts";
import { noteLookup } from "../resources/resource.ts";
import { loadReleases, loadVersion, type PackageVersion } from "./record.ts";

async function pick(ctx: Context, spec: PackageSpec): Promise<Lookup<PackageVersion>> {
  const first = await loadVersion(ctx, spec);
  if (first.status !== "found" || runsOn(first.value.manifest, process.versions.node)) return first;
  const { record } = first.value;
  const releases = await loadReleases(ctx, record);
  if (releases.status !== "found") return releases;
  const release = pickRelease(releases.value, record.tags, spec.wanted ?? "*", process.versions.node);
  return release ? loadVersion(ctx, { name: spec.name, wanted: release.version }) : first;
}

/** Under `withMemoizedLoads`, each name and range is worked out once. */
export function loadPick(ctx: Context, spec: PackageSpec): Promise<Lookup<PackageVersion>> {
  const key = `pick ${spec.name} ${spec.wanted}`;
  const picking = (ctx.loaded?.get(key) as Promise<Lookup<PackageVersion>> | undefined) ?? pick(ctx, spec);
  ctx.loaded?.set(key, picking);
  return picking.then(noteLookup);
}
