// What is known of packages that an upgrade would install for the first time.
import pMap from "p-map";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { PackageName, PackageSpec } from "../../model/package/names.ts";
import type { Newcomer } from "../../model/review/version-change.ts";
import { type Context, isPrivate } from "../context.ts";
import { findLookalikes } from "../discovery/lookalikes.ts";
import { toCards } from "../downloads/cards.ts";
import { usesLogs } from "../downloads/logged.ts";
import { loadAdvisories } from "../package/advisories.ts";
import { corrected, loadFileFacts } from "../package/file-facts.ts";
import { loadVersion, type PackageVersion } from "../package/record.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";

const LOOKED_UP_AT_ONCE = 8;

/** One company's own counts say nothing of how well known a package is, so they are not used. */
async function weeklyDownloads(
  ctx: Context,
  names: readonly PackageName[],
): Promise<Map<string, number | null>> {
  const entries = await ctx.store.packages.entries(names.filter((name) => !isPrivate(ctx, name)));
  const cards = await toCards(ctx, [...entries.values()], NO_DEADLINE);
  return new Map(
    cards
      .filter(({ name, sparkline }) => !(sparkline && usesLogs(ctx, name)))
      .map(({ name, downloads }) => {
        const month = downloads?.month ?? null;
        return [name, downloads?.week ?? (month === null ? null : Math.round((month * 7) / 30))];
      }),
  );
}

/** In the order asked. */
export async function loadNewcomers(
  ctx: Context,
  specs: readonly PackageSpec[],
): Promise<Lookup<Newcomer>[]> {
  if (specs.length === 0) return [];
  async function resolve(spec: PackageSpec): Promise<Lookup<PackageVersion>> {
    const lookup = await loadVersion(ctx, spec);
    if (lookup.status !== "found" || !lookup.value.manifest.installFieldsOnly) return lookup;
    return {
      ...lookup,
      value: {
        ...lookup.value,
        manifest: corrected(lookup.value.manifest, await loadFileFacts(ctx, lookup.value)),
      },
    };
  }
  const versions = await pMap(specs, resolve, { concurrency: LOOKED_UP_AT_ONCE });
  const pinOf = ({ record, manifest }: PackageVersion): { name: PackageName; version: string } => ({
    name: record.name,
    version: manifest.version,
  });
  const pins = versions.flatMap((lookup) => (lookup.status === "found" ? pinOf(lookup.value) : []));
  const names = pins.map(({ name }) => name);
  const [advisoriesOn, downloads] = await Promise.all([
    loadAdvisories(ctx, pins),
    weeklyDownloads(ctx, names),
  ]);
  const { meant } = await findLookalikes(ctx, names);
  return versions.map((lookup) =>
    mapLookup(lookup, (version) => ({
      manifest: version.manifest,
      created: version.record.created,
      weeklyDownloads: downloads.get(version.record.name) ?? null,
      advisories: advisoriesOn(pinOf(version)),
      lookalikeOf: meant.get(version.record.name)?.name ?? null,
    })),
  );
}
