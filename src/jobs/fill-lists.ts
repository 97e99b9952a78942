// Gives the lists a pool on a first start, and keeps daily counts for the top of it.

import { type Day, daysBetween } from "../model/day.ts";
import type { PackageName } from "../model/package/names.ts";
import type { IndexEntry } from "../model/search/summary.ts";
import { type Context, isPrivate } from "../services/context.ts";
import { searchAndIndex } from "../services/discovery/listings.ts";
import { loadCalendar } from "../services/downloads/calendar.ts";
import { countPackages } from "../services/downloads/count.ts";
import { requestGroups } from "../services/downloads/fill.ts";
import { inBackground } from "../services/resources/background.ts";
import { attempt } from "../services/resources/failures.ts";
import { defineMemo } from "../services/resources/memo.ts";

const STATE_KEY = "broad searches done";
const BROAD_SEARCHES = ["javascript", "typescript", "node", "react", "cli", "css", "test", "http"];

const KEPT_COUNTED = { trending: 100, popular: 2000 };

/** A scoped name takes a request of its own, so those that are not trending are counted less often. */
const SCOPED_EVERY_DAYS = 3;
const MOST_REQUESTS = 40;
/** A package that the service did not know is asked about again after this long. */
const UNKNOWN_HOLDS_MS = 86_400_000;
const uncounted = defineMemo<Set<PackageName>>({ ttlMs: UNKNOWN_HOLDS_MS });

/** Each search is made once. One that fails is left, with the rest, for the next run. */
async function searchWithFallback(ctx: Context): Promise<void> {
  const registry = ctx.settings.registries.main;
  const done = Number(await ctx.store.state.get(STATE_KEY));
  for (const [index, text] of BROAD_SEARCHES.entries()) {
    if (index < done) continue;
    const hits = await attempt(ctx, "broad search", () => searchAndIndex(ctx, { registry, text }));
    if (!Array.isArray(hits)) return;
    await ctx.store.state.set(STATE_KEY, String(index + 1));
  }
}

async function dueNames(ctx: Context, lastCounted: Day): Promise<PackageName[]> {
  const { lists } = ctx.store;
  const [trending, popular] = await Promise.all([
    lists.highest("trend", { offset: 0, limit: KEPT_COUNTED.trending }),
    lists.highest("month", { offset: 0, limit: KEPT_COUNTED.popular }),
  ]);
  const isBehind = ({ downloads }: IndexEntry, days: number): boolean =>
    !downloads?.through || daysBetween(downloads.through, lastCounted) >= days;
  const unknown = recentlyUnknown(ctx);
  const due = [
    ...trending.filter((entry) => isBehind(entry, 1)),
    ...popular.filter((entry) => isBehind(entry, entry.name.startsWith("@") ? SCOPED_EVERY_DAYS : 1)),
  ];
  return [...new Set(due.map(({ name }) => name))].filter(
    (name) => !isPrivate(ctx, name) && !unknown.has(name),
  );
}

/** Without this, names that the service does not know would use up every run's requests. */
function recentlyUnknown(ctx: Context): Set<PackageName> {
  const held = uncounted(ctx).get("lists");
  if (held) return held;
  const names = new Set<PackageName>();
  uncounted(ctx).set("lists", names);
  return names;
}

async function countTopOfPool(ctx: Context, lastCounted: Day): Promise<void> {
  for (const group of requestGroups(await dueNames(ctx, lastCounted)).slice(0, MOST_REQUESTS)) {
    const lookups = [...(await countPackages(ctx, group))];
    for (const [name, { status }] of lookups) if (status === "missing") recentlyUnknown(ctx).add(name);
    if (ctx.stopping.aborted || lookups.some(([, { status }]) => status === "unavailable")) return;
  }
}

/** Does nothing until the downloads service has answered. What a run leaves undone, the next one does. */
export async function fillLists(given: Context): Promise<void> {
  const { downloads } = given.upstreams;
  if (!downloads || given.settings.offline) return;
  const ctx = inBackground(given);
  const calendar = await loadCalendar(ctx, downloads);
  if (calendar.status !== "found" || calendar.stale) return;
  if (ctx.settings.publicStats) await searchWithFallback(ctx);
  await countTopOfPool(ctx, calendar.value.lastCounted);
}
