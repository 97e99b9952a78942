// Judges a set of packages from the store alone.
import { type JudgedPackage, judgePackages, needsVersionCounts } from "../../model/attention/judge.ts";
import { dayOf, lastDays } from "../../model/day.ts";
import type { DailySeries } from "../../model/downloads/daily-series.ts";
import { growthOf } from "../../model/downloads/growth.ts";
import { seriesOf } from "../../model/downloads/history.ts";
import type { PackageName } from "../../model/package/names.ts";
import { GROWTH_DAYS } from "../../model/search/index-entry.ts";
import type { Context } from "../context.ts";
import { storedVersionCounts } from "../downloads/adoption.ts";
import { storedCalendar } from "../downloads/calendar.ts";
import { usesLogs } from "../downloads/logged.ts";
import { storedRepositories } from "../package/repository.ts";
import { storedFigures } from "./figures.ts";
import { storedHealth } from "./health.ts";
import { githubIsRefusing, slugToAsk } from "./repositories.ts";

interface Judgement {
  /** Most downloaded first. */
  packages: JudgedPackage[];
  /** Packages that lack a signal which a load could still bring. */
  incomplete: number;
  /** The packages' own daily counts over the last year, where the store has them. */
  series: ReadonlyMap<PackageName, DailySeries>;
}

async function storedRegistryGrowth(ctx: Context): Promise<number | null> {
  const calendar = await storedCalendar(ctx);
  if (!calendar) return null;
  return growthOf(seriesOf(calendar.registry, lastDays(2 * GROWTH_DAYS, calendar.lastCounted)), GROWTH_DAYS);
}

export async function judgeStored(ctx: Context, names: readonly PackageName[]): Promise<Judgement> {
  const [{ cards, series }, health, versionCounts, snoozes, registryGrowth] = await Promise.all([
    storedFigures(ctx, names),
    storedHealth(ctx, names),
    storedVersionCounts(ctx, names),
    ctx.store.watchlist.snoozes(dayOf(ctx.now())),
    storedRegistryGrowth(ctx),
  ]);
  const slugs = new Map(names.map((name) => [name, slugToAsk(ctx, name, health.get(name))]));
  const repositories = await storedRepositories(
    ctx,
    [...new Set(slugs.values())].filter((slug) => slug !== null),
  );
  const snoozed = new Set(snoozes.map(({ name, kind }) => `${name} ${kind}`));
  const packages = judgePackages(cards, {
    health,
    repositoryOf: (name) => repositories.get(slugs.get(name) ?? ""),
    versionCounts,
    series,
    // Logs have no wider trend to measure against.
    registryGrowth: (name) => (usesLogs(ctx, name) ? 0 : registryGrowth),
    isSnoozed: (name, kind) => snoozed.has(`${name} ${kind}`),
  });
  const awaitsGithub = !githubIsRefusing(ctx);
  const isIncomplete = (each: JudgedPackage): boolean => {
    const slug = slugs.get(each.name);
    const lacksRepository = awaitsGithub && Boolean(slug) && !repositories.has(slug ?? "");
    const lacksVersions = needsVersionCounts(each, health.get(each.name)) && !versionCounts.has(each.name);
    return !each.attention || each.counts === "pending" || lacksVersions || lacksRepository;
  };
  return { packages, incomplete: packages.filter(isIncomplete).length, series };
}
