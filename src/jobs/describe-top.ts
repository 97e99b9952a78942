// Describes the most downloaded packages at a polite rate, which gives search its words and Dependents its content.
import { setTimeout as sleep } from "node:timers/promises";
import { DAY_MS } from "../model/day.ts";
import type { PackageName } from "../model/package/names.ts";
import { type IndexEntry, monthOf } from "../model/search/summary.ts";
import { type Context, isPrivate } from "../services/context.ts";
import { importedEdition, importProgress } from "../services/discovery/catalogue-state.ts";
import { describePackage } from "../services/discovery/describe.ts";
import { loadPackage, storedPackage } from "../services/package/record.ts";
import { inBackground } from "../services/resources/background.ts";

const STATE_KEY = "described up to";
const REQUESTS_A_SECOND = 4;
/** The job runs each minute, and the next run goes on from where this one ends. */
const RUN_MS = 55_000;
const READ_AT_ONCE = 200;
const MOST_FAILURES = 3;
const PASS_EVERY_MS = DAY_MS;
/** The changes feed keeps descriptions current. This makes up for what it misses while no server runs. */
const DESCRIPTION_HOLDS_MS = 30 * DAY_MS;

/** A walk down the most downloaded. It starts again each day, and when its `of` changes. */
interface Pass {
  of: string;
  offset: number;
  endedAt: number | null;
}

/** False if the registry failed. A package whose whole record is stored gets that, which has its dates too. */
async function describe(ctx: Context, name: PackageName): Promise<boolean> {
  const lookup = (await storedPackage(ctx, name))
    ? await loadPackage(ctx, name, 0)
    : await describePackage(ctx, name, 0);
  const pause = 1000 / (ctx.settings.upstreamRps ?? REQUESTS_A_SECOND);
  if (pause >= 1) await sleep(pause, undefined, { signal: ctx.stopping }).catch(() => {});
  return lookup.status !== "unavailable" && !(lookup.status === "found" && lookup.stale);
}

const isDue = (ctx: Context, { name, verified, describedAt }: IndexEntry): boolean =>
  !isPrivate(ctx, name) && (!verified || ctx.now() - (describedAt ?? 0) > DESCRIPTION_HOLDS_MS);

async function currentPass(ctx: Context): Promise<Pass> {
  const edition = await importedEdition(ctx);
  const of = `${ctx.settings.indexTop} ${edition?.version} ${edition?.minDownloads}`;
  const saved: Pass | null = JSON.parse((await ctx.store.state.get(STATE_KEY)) ?? "null");
  const holds = saved?.of === of && ctx.now() - (saved.endedAt ?? ctx.now()) < PASS_EVERY_MS;
  return holds ? saved : { of, offset: 0, endedAt: null };
}

/** One bounded run. What is described is marked so in the index, so a run that is cut short repeats no request. */
export async function describeTop(given: Context): Promise<void> {
  const { indexTop, offline } = given.settings;
  if (indexTop === 0 || offline || (await importProgress(given))?.state === "running") return;
  const ctx = inBackground(given);
  const until = performance.now() + RUN_MS;
  let pass = await currentPass(ctx);
  let failures = 0;
  while (pass.endedAt === null) {
    const limit = Math.min(READ_AT_ONCE, indexTop - pass.offset);
    const entries = await ctx.store.lists.highest("month", { offset: pass.offset, limit });
    const due = entries.filter((entry) => isDue(ctx, entry));
    for (const { name } of due) {
      if (ctx.stopping.aborted || failures >= MOST_FAILURES || performance.now() > until) return;
      failures = (await describe(ctx, name)) ? 0 : failures + 1;
    }
    // Those found to be deprecated have left the list, and others have moved up into their places.
    const after = await ctx.store.packages.entries(due.map(({ name }) => name));
    const left = [...after.values()].filter(
      ({ deprecated, placeholder }) => deprecated || placeholder,
    ).length;
    const offset = pass.offset + entries.length - left;
    pass = { ...pass, offset, endedAt: entries.length < limit || offset >= indexTop ? ctx.now() : null };
    await ctx.store.state.set(STATE_KEY, JSON.stringify(pass));
  }
}

/** Describes again those of `names`, from the changes feed, that are among the top and have been described. */
export async function describeChanged(ctx: Context, names: readonly PackageName[]): Promise<void> {
  const { indexTop } = ctx.settings;
  if (indexTop === 0 || names.length === 0) return;
  const [last] = await ctx.store.lists.highest("month", { offset: indexTop - 1, limit: 1 });
  const least = (last && monthOf(last)) ?? 0;
  const changed = [...(await ctx.store.packages.entries(names)).values()].filter(
    (entry) => entry.verified && (monthOf(entry) ?? -1) >= least && !isPrivate(ctx, entry.name),
  );
  if (changed.length === 0) return;
  // Marked first, so that the next pass takes up any that fail now.
  const outdated = (old: IndexEntry | null): IndexEntry | null => old && { ...old, verified: false };
  await ctx.store.packages.change(new Map(changed.map(({ name }) => [name, outdated])));
  let failures = 0;
  for (const { name } of changed) {
    if (ctx.stopping.aborted || failures >= MOST_FAILURES) return;
    failures = (await describe(ctx, name)) ? 0 : failures + 1;
  }
}
