// Opens the store and the upstreams for the length of one command.
import { loadSettings } from "../../config/settings.ts";
import { causeOf, type Found, type Lookup } from "../../model/lookup.ts";
import { formatAge } from "../../model/text/format.ts";
import { type Log, SILENT_LOG } from "../../runtime/observer.ts";
import { type Context, withFreshAnswers } from "../../services/context.ts";
import { isStoreBusy } from "../../services/resources/background.ts";
import { openContext } from "../../services/wiring.ts";
import { type Report, withProgress } from "../output/progress.ts";
import { printWarning } from "../output/screen.ts";
import type { Call } from "./call.ts";
import { Failure } from "./exit.ts";

const OPTIONAL_WRITE_MS = 2500;

/**
 * Shows `label` while the work lasts. Warnings wait until it is over, and each is given once. `mustStore` is for a
 * command whose point is to store what it fetches: it waits for a busy store.
 */
export async function work<T>(
  { sources }: Call,
  label: string,
  task: (ctx: Context, report: Report) => Promise<T>,
  { mustStore = false } = {},
): Promise<T> {
  const warnings = new Set<string>();
  const note: Log["warn"] = (_fields, message) => void warnings.add(message);
  const ctx = await openContext(await loadSettings(sources), {
    log: { ...SILENT_LOG, warn: note, error: note },
  });
  const optionalWriteMs = mustStore ? undefined : OPTIONAL_WRITE_MS;
  try {
    return await withProgress(label, (report) => task({ ...withFreshAnswers(ctx), optionalWriteMs }, report));
  } finally {
    if (isStoreBusy(ctx))
      warnings.add("The store is busy, perhaps with an import, so this answer was not kept.");
    for (const warning of warnings) printWarning(warning);
    await ctx.close();
  }
}

/** The found lookup, or a failure that says why there is none. `advice` is for a thing that does not exist. */
export function need<T>(lookup: Lookup<T>, advice?: string): Found<T> {
  if (lookup.status === "found") return lookup;
  throw new Failure(causeOf(lookup) + (advice && lookup.status === "missing" ? `\n${advice}` : ""));
}

type Age = Pick<Found<unknown>, "stale" | "fetchedAt" | "refreshFailure">;

/** Says how old the oldest of these is, if any could not be refreshed. */
export function warnIfStale(...parts: (Lookup<unknown> | Age)[]): void {
  const stale = parts.filter((part): part is Age => "stale" in part && part.stale);
  if (stale.length === 0) return;
  const oldest = stale.reduce((at, { fetchedAt }) => Math.min(at, fetchedAt), Date.now());
  const cause = stale.find(({ refreshFailure }) => refreshFailure)?.refreshFailure;
  printWarning([
    cause && `${cause} `,
    `The oldest part of this answer was stored ${formatAge(oldest, Date.now())}.`,
  ]);
}
