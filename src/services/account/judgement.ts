// Judges a set of packages from the store alone.
import { evidenceIn } from "../../model/attention/format-1.ts";
import { type JudgedPackage, judgePackages, type PackageFacts } from "../../model/attention/judge.ts";
import { needsShareOfLines } from "../../model/attention/rules/exposed-version.ts";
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
import { readManyStored } from "../resources/stored.ts";
import {
  CODE_EVIDENCE,
  FORMAT_1_VERDICT,
  INSTALL_EVIDENCE,
  LINE_DEPENDENTS,
  REGISTRY_EVIDENCE,
  storedValues,
} from "./evidence.ts";
import { storedFigures } from "./figures.ts";
import { storedGithubFacts } from "./repositories.ts";

export interface Judgement {
  /** Most downloaded first. */
  packages: JudgedPackage[];
  /** How many lack their record, tree or counts, or were last read no later than `since`. */
  incomplete(since: number): number;
  /** Those whose issues or commits a GitHub token would add. */
  awaitingToken: PackageName[];
  /** The packages' own daily counts over the last year, where the store has them. */
  series: ReadonlyMap<PackageName, DailySeries>;
}

async function storedRegistryGrowth(ctx: Context): Promise<number | null> {
  const calendar = await storedCalendar(ctx);
  if (!calendar) return null;
  return growthOf(seriesOf(calendar.registry, lastDays(2 * GROWTH_DAYS, calendar.lastCounted)), GROWTH_DAYS);
}

const lacksGithub = ({ attention }: JudgedPackage): boolean =>
  attention?.unchecked.some((kind) => kind === "unanswered" || kind === "unreleased") ?? false;

export async function judgeStored(ctx: Context, names: readonly PackageName[]): Promise<Judgement> {
  const today = dayOf(ctx.now());
  const [{ cards, series }, stored, install, code, versionCounts, snoozes, registryGrowth] =
    await Promise.all([
      storedFigures(ctx, names),
      readManyStored(ctx, REGISTRY_EVIDENCE, names),
      storedValues(ctx, INSTALL_EVIDENCE, names),
      storedValues(ctx, CODE_EVIDENCE, names),
      storedVersionCounts(ctx, names),
      ctx.store.snoozes.standing(today),
      storedRegistryGrowth(ctx),
    ]);
  const format1 = await storedValues(
    ctx,
    FORMAT_1_VERDICT,
    names.filter((name) => !stored.has(name)),
  );
  const evidence = new Map([...stored].map(([name, { value }]) => [name, value]));
  for (const [name, verdict] of format1) evidence.set(name, evidenceIn(verdict));
  const [github, dependents] = await Promise.all([
    storedGithubFacts(ctx, evidence),
    storedValues(
      ctx,
      LINE_DEPENDENTS,
      names.filter((name) => evidence.get(name)?.unfixedLines?.value.length),
    ),
  ]);

  function factsOf(name: PackageName): PackageFacts | undefined {
    const registry = evidence.get(name);
    if (!registry) return undefined;
    return {
      registry,
      format1: format1.get(name),
      install: install.get(name),
      code: code.get(name),
      ...github.get(name),
      versionCounts: versionCounts.get(name) ?? undefined,
      dependents: dependents.get(name),
      series: series.get(name),
      // Logs have no wider trend to measure against.
      registryGrowth: usesLogs(ctx, name) ? 0 : registryGrowth,
    };
  }
  const snoozed = new Map(snoozes.map((snooze) => [`${snooze.name} ${snooze.kind}`, snooze]));
  const packages = judgePackages(cards, {
    today,
    factsOf,
    snoozeOf: (name, kind) => snoozed.get(`${name} ${kind}`),
  });

  const readAt = packages.map((each) => {
    const { value, fetchedAt = 0 } = stored.get(each.name) ?? {};
    const lacksTree = value?.hasDependencies && install.get(each.name)?.version !== value.version;
    const lacksShares = needsShareOfLines(each, value) && !versionCounts.has(each.name);
    return each.counts === "pending" || lacksTree || lacksShares ? 0 : fetchedAt;
  });
  const unread = ctx.settings.githubToken
    ? []
    : packages.filter((each) => github.has(each.name) && lacksGithub(each));
  return {
    packages,
    incomplete: (since) => readAt.filter((at) => at <= since).length,
    awaitingToken: unread.map(({ name }) => name),
    series,
  };
}
