// Judges a set of packages from the store alone.
import { type JudgedPackage, judgePackages, needsVersionCounts } from "../../model/attention/judge.ts";
import type { DailySeries } from "../../model/daily-series.ts";
import { dayOf, lastDays } from "../../model/day.ts";
import { seriesOf } from "../../model/history.ts";
import { GROWTH_DAYS } from "../../model/index-entry.ts";
import type { PackageName } from "../../model/names.ts";
import { githubSlug } from "../../model/repository.ts";
import { growthOf } from "../../model/series/growth.ts";
import { type Context, isPrivate } from "../context.ts";
import { storedVersionCounts } from "../downloads/adoption.ts";
import { storedCards } from "../downloads/cards.ts";
import { storedRepositories } from "../package/repository.ts";
import { storedHealth } from "./health.ts";

export interface Judgement {
  /** Most downloaded first. */
  packages: JudgedPackage[];
  /** Packages that lack a signal which a load could still bring. */
  incomplete: number;
  /** The packages' own daily counts over the last year, where the store has them. */
  series: DailySeries[];
}

export async function judgeStored(ctx: Context, names: readonly PackageName[]): Promise<Judgement> {
  const [{ cards, series, calendar }, health, versionCounts, snoozes] = await Promise.all([
    storedCards(ctx, names),
    storedHealth(ctx, names),
    storedVersionCounts(ctx, names),
    ctx.store.watchlist.snoozes(dayOf(ctx.now())),
  ]);
  const slugOf = (name: PackageName): string | null =>
    ctx.upstreams.repository && !isPrivate(ctx, name)
      ? githubSlug(health.get(name)?.repository ?? null)
      : null;
  const repositories = await storedRepositories(
    ctx,
    names.flatMap((name) => slugOf(name) ?? []),
  );
  const snoozed = new Set(snoozes.map(({ name, kind }) => `${name} ${kind}`));
  const registry = calendar && seriesOf(calendar.registry, lastDays(2 * GROWTH_DAYS, calendar.lastCounted));
  const packages = judgePackages(cards, {
    health,
    repositories,
    versionCounts,
    // Logs have no wider trend to measure against.
    registryGrowth: ctx.upstreams.downloads ? registry && growthOf(registry, GROWTH_DAYS) : 0,
    isSnoozed: (name, kind) => snoozed.has(`${name} ${kind}`),
  });
  const incomplete = packages.filter((each) => {
    const slug = slugOf(each.name);
    const lacksVersions = needsVersionCounts(each, health.get(each.name)) && !versionCounts.has(each.name);
    return (
      !each.attention ||
      each.counts === "pending" ||
      lacksVersions ||
      (slug !== null && !repositories.has(slug))
    );
  });
  return { packages, incomplete: incomplete.length, series };
}
