// Downloads by version: last week's from the service, earlier weeks' from our own snapshots.

import { type Day, dayOf, lastDays, mondayOf } from "../../model/day.ts";
import { type LineShare, sharesBy, type VersionCounts } from "../../model/downloads/adoption.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import { writeBestEffort } from "../resources/background.ts";
import { defineResource, load } from "../resources/resource.ts";
import { readManyStored, removeStored } from "../resources/stored.ts";
import { loggedDays, noCountsCause, usesLogs } from "./logged.ts";
import { UNCOUNTED } from "./served.ts";

const WEEKLY_SHARES = jsonKind<WeeklyShares>("adoption");
const WEEKS_SHOWN = 260;

interface WeeklyShares {
  majors: LineShare[];
  minors: LineShare[];
}

export interface Adoption extends WeeklyShares {
  /** Oldest first. Each is dated the Monday of the week in which it was taken. */
  snapshots: ({ day: Day } & WeeklyShares)[];
}

const sharesOf = (counts: VersionCounts): WeeklyShares => ({
  majors: sharesBy("major", counts),
  minors: sharesBy("minor", counts),
});

const thisWeek = (ctx: Context): Day => mondayOf(dayOf(ctx.now()));

async function loggedCounts(ctx: Context, name: PackageName): Promise<VersionCounts | null> {
  const last = (await loggedDays(ctx)).at(-1);
  if (!last) return null;
  return (await ctx.store.logged.byVersion(name, lastDays(7, last))).map(({ version, count }) => [
    version,
    count,
  ]);
}

export const hasSnapshotThisWeek = async (ctx: Context, name: PackageName): Promise<boolean> =>
  (await ctx.store.snapshots.latest(WEEKLY_SHARES, name, 1))[0]?.day === thisWeek(ctx);

/** From the downloads service or from imported logs. Each fetch also becomes this week's snapshot. */
const VERSION_COUNTS = defineResource<PackageName, VersionCounts>({
  kind: jsonKind("version-counts"),
  upstream: "none",
  subject: (name) => name,
  maxAgeMs: (ctx, _counts, name) => (usesLogs(ctx, name) ? ctx.settings.refreshMs : slowRefreshMs(ctx)),
  async fetch(ctx, name) {
    const service = usesLogs(ctx, name) ? null : ctx.upstreams.downloads;
    const counts = await (service ? service.byVersion(name, ctx.urgency) : loggedCounts(ctx, name));
    const used = counts?.filter(([, count]) => count > 0) ?? null;
    if (used?.length)
      await writeBestEffort(
        ctx,
        ctx.store.snapshots.put(WEEKLY_SHARES, name, { day: thisWeek(ctx), value: sharesOf(used) }),
      );
    return used;
  },
});

export async function loadVersionCounts(ctx: Context, name: PackageName): Promise<Lookup<VersionCounts>> {
  if (usesLogs(ctx, name) && (await loggedDays(ctx)).length === 0)
    return { status: "off", cause: noCountsCause(ctx) };
  const lookup = await load(ctx, VERSION_COUNTS, name);
  return lookup.status === "missing" ? UNCOUNTED : lookup;
}

export const forgetVersionCounts = (ctx: Context, names: readonly PackageName[]): Promise<void> =>
  removeStored(ctx, VERSION_COUNTS, names);

export async function storedVersionCounts(
  ctx: Context,
  names: readonly PackageName[],
): Promise<Map<string, VersionCounts | null>> {
  return new Map(
    [...(await readManyStored(ctx, VERSION_COUNTS, names))].map(([name, { value }]) => [name, value]),
  );
}

export async function loadAdoption(ctx: Context, name: PackageName): Promise<Lookup<Adoption>> {
  const counts = await loadVersionCounts(ctx, name);
  const weeks = await ctx.store.snapshots.latest(WEEKLY_SHARES, name, WEEKS_SHOWN);
  const snapshots = weeks.reverse().map(({ day, value }) => ({ day, ...value }));
  return mapLookup(counts, (value) => ({ ...sharesOf(value), snapshots }));
}
