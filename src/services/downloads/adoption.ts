// Downloads by version: last week's from the service, earlier weeks' from our own snapshots.

import { type Day, dayOf, lastDays, mondayOf } from "../../model/day.ts";
import { type LineShare, sharesBy, type VersionCounts } from "../../model/downloads/adoption.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import { writeBestEffort } from "../resources/background.ts";
import { load, plainResource } from "../resources/resource.ts";
import { loggedDays, noCountsCause, usesLogs } from "./logged.ts";
import { UNCOUNTED } from "./served.ts";

const VERSION_COUNTS = jsonKind<VersionCounts | null>("version-counts");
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

/** Each fetch also becomes this week's snapshot. */
export async function loadVersionCounts(ctx: Context, name: PackageName): Promise<Lookup<VersionCounts>> {
  const { downloads } = ctx.upstreams;
  const service = usesLogs(ctx, name) ? null : downloads;
  if (!service && (await loggedDays(ctx)).length === 0) return { status: "off", cause: noCountsCause(ctx) };
  const resource = plainResource(
    { kind: VERSION_COUNTS, subject: name },
    service ? slowRefreshMs(ctx) : ctx.settings.refreshMs,
    async (inner) => {
      const counts = await (service ? service.byVersion(name, inner.urgency) : loggedCounts(inner, name));
      const used = counts?.filter(([, count]) => count > 0) ?? null;
      if (used?.length)
        await writeBestEffort(
          inner,
          inner.store.snapshots.put(WEEKLY_SHARES, name, { day: thisWeek(inner), value: sharesOf(used) }),
        );
      return used;
    },
  );
  const lookup = await load(ctx, resource);
  return lookup.status === "missing" ? UNCOUNTED : lookup;
}

export async function storedVersionCounts(
  ctx: Context,
  names: readonly PackageName[],
): Promise<Map<string, VersionCounts | null>> {
  return new Map(
    [...(await ctx.store.documents.getMany(VERSION_COUNTS, names))].map(([name, { value }]) => [name, value]),
  );
}

export async function loadAdoption(ctx: Context, name: PackageName): Promise<Lookup<Adoption>> {
  const counts = await loadVersionCounts(ctx, name);
  const weeks = await ctx.store.snapshots.latest(WEEKLY_SHARES, name, WEEKS_SHOWN);
  const snapshots = weeks.reverse().map(({ day, value }) => ({ day, ...value }));
  return mapLookup(counts, (value) => ({ ...sharesOf(value), snapshots }));
}
