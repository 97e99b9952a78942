// The two versions that a review is about.
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { previousRelease } from "../../model/review/release-marks.ts";
import type { Both } from "../../model/review/version-change.ts";
import type { Context } from "../context.ts";
import { loadReleases, loadVersion, type PackageVersion } from "../package/record.ts";

export type VersionPair = Both<PackageVersion>;

/** Each may be a version, tag or range. `to` is by default the latest, and `from` the release before `to`. */
export async function loadPair(
  ctx: Context,
  name: PackageName,
  from: string | null,
  to: string | null,
): Promise<Lookup<VersionPair>> {
  const target = await loadVersion(ctx, { name, wanted: to });
  if (target.status !== "found") return target;
  const { record, manifest } = target.value;
  let wanted = from;
  if (!wanted) {
    const releases = await loadReleases(ctx, record);
    if (releases.status !== "found") return releases;
    const index = releases.value.findIndex(({ version }) => version === manifest.version);
    wanted = previousRelease(releases.value, index)?.version ?? null;
  }
  if (!wanted) return { status: "missing", cause: `${name} has no version before ${manifest.version}.` };
  return mapLookup(await loadVersion(ctx, { name, wanted }), (old) => ({ from: old, to: target.value }));
}
