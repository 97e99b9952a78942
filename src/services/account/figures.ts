// Cards and last year's series straight from stored histories, for sets too large to wait for.
import type { DailySeries } from "../../model/downloads/daily-series.ts";
import { LAST_YEAR } from "../../model/downloads/period.ts";
import { lastDayOf } from "../../model/downloads/window.ts";
import type { PackageName } from "../../model/package/names.ts";
import { blankEntry, figuresOf, sumOfLast } from "../../model/search/index-entry.ts";
import type { Card } from "../../model/search/summary.ts";
import type { Context } from "../context.ts";
import { storedCalendar } from "../downloads/calendar.ts";
import { toCards } from "../downloads/cards.ts";
import { storedHistories } from "../downloads/fill.ts";
import { loggedSeries, usesLogs } from "../downloads/logged.ts";
import type { SeriesByName } from "../downloads/series.ts";
import { answerFrom } from "../downloads/served.ts";

interface Figures {
  cards: Card[];
  series: Map<PackageName, DailySeries>;
}

async function storedSeries(ctx: Context, names: readonly PackageName[]): Promise<SeriesByName> {
  const logged = names.filter((name) => usesLogs(ctx, name));
  const served = names.filter((name) => !usesLogs(ctx, name));
  const [all, calendar, histories] = await Promise.all([
    loggedSeries(ctx, logged, LAST_YEAR),
    storedCalendar(ctx),
    storedHistories(ctx, served),
  ]);
  for (const [name, history] of histories) {
    const answer = calendar && answerFrom(history, LAST_YEAR, calendar.lastCounted);
    if (answer) all.set(name, answer);
  }
  return all;
}

/** The index lags where counts arrived before their package was indexed. */
function withOwnCounts(card: Card, series: DailySeries): Card {
  const { downloads } = card;
  if (downloads?.through === lastDayOf(series) && downloads.month === sumOfLast(series, 30)) return card;
  return { ...card, ...figuresOf(series), counts: "counted" };
}

export async function storedFigures(ctx: Context, names: readonly PackageName[]): Promise<Figures> {
  const [entries, lookups] = await Promise.all([ctx.store.packages.entries(names), storedSeries(ctx, names)]);
  const indexed = await toCards(
    ctx,
    names.map((name) => entries.get(name) ?? blankEntry(name)),
    null,
  );
  const series: Figures["series"] = new Map();
  const cards = indexed.map((card): Card => {
    const lookup = lookups.get(card.name);
    if (lookup?.status !== "found")
      return lookup?.status === "missing" ? { ...card, counts: "uncounted" } : card;
    series.set(card.name, lookup.value);
    return withOwnCounts(card, lookup.value);
  });
  return { cards, series };
}
