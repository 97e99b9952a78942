// The whole registry's daily counts. They tell how far counting has got, and which days were outages.
import type { DailySeries } from "../../model/daily-series.ts";
import type { Day, DayRange } from "../../model/day.ts";
import {
  coverDays,
  daysToAsk,
  EMPTY_HISTORY,
  type History,
  lastDayKnown,
  withFetched,
} from "../../model/history.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { Kind } from "../../store/documents.ts";
import { HISTORY } from "../../store/history-kind.ts";
import { type Downloads, LONGEST_RANGE } from "../../upstream/downloads.ts";
import { keep } from "../background.ts";
import type { Context } from "../context.ts";
import { load, untilStoreChanges } from "../resource.ts";

/** Not a valid package name. */
const WHOLE_REGISTRY = ":registry";

export interface Calendar {
  registry: History;
  lastCounted: Day;
}

async function record(ctx: Context, old: History, fetched: DailySeries, at: number): Promise<History> {
  const merge = (history: History = old): History =>
    withFetched(history, fetched, { registry: null, lastCounted: 0, at });
  await keep(ctx, ctx.store.documents.update(HISTORY, new Map([[WHOLE_REGISTRY, merge]]), at));
  return merge();
}

/** The service gives zeros for days that it has not processed, even within `last-year`. */
function withoutUncounted({ start, counts }: DailySeries): DailySeries {
  const last = counts.findLastIndex(Boolean);
  return { start, counts: last < 0 ? counts : counts.slice(0, last + 1) };
}

export async function loadCalendar(ctx: Context, downloads: Downloads): Promise<Lookup<Calendar>> {
  const read = async (): Promise<Lookup<Calendar>> => {
    const lookup = await load(ctx, {
      address: { kind: HISTORY as Kind<History | null>, subject: WHOLE_REGISTRY },
      maxAgeMs: () => ctx.settings.refreshMs * 4,
      refresh: async (inner, old) =>
        record(
          inner,
          old?.value ?? EMPTY_HISTORY,
          withoutUncounted(await downloads.registryYear(inner.urgency)),
          inner.now(),
        ),
    });
    return mapLookup(lookup, (registry) => ({ registry, lastCounted: lastDayKnown(registry) }));
  };
  // Every page needs it. A held answer counts only while it is fresh.
  const held = await untilStoreChanges(ctx, `calendar ${ctx.whenStale}`, read);
  if (held.status === "found" && ctx.now() - held.fetchedAt < ctx.settings.refreshMs * 4) return held;
  ctx.memory.delete(`calendar ${ctx.whenStale}`);
  return held;
}

/** The calendar with the registry's counts over `range` too. Rejects with `UpstreamError`. */
export async function extendCalendar(
  ctx: Context,
  downloads: Downloads,
  calendar: Calendar,
  range: DayRange,
): Promise<Calendar> {
  let { registry } = calendar;
  const days = daysToAsk(registry, range, { registry: EMPTY_HISTORY, recheckBefore: -1 });
  for (const chunk of coverDays(days, LONGEST_RANGE.single)) {
    // Older days say nothing about how far counting has got, so the document keeps its age.
    const stored = await ctx.store.documents.get({ kind: HISTORY, subject: WHOLE_REGISTRY });
    registry = await record(
      ctx,
      registry,
      await downloads.registryRange(chunk, ctx.urgency),
      stored?.fetchedAt ?? 0,
    );
  }
  return { ...calendar, registry };
}

export async function storedCalendar(ctx: Context): Promise<Calendar | null> {
  const registry = (await ctx.store.documents.get({ kind: HISTORY, subject: WHOLE_REGISTRY }))?.value;
  return registry ? { registry, lastCounted: lastDayKnown(registry) } : null;
}
