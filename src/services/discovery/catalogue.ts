// Imports the catalogue of the whole registry: the npm package download-counts, from the configured registry.
import { DAY_MS, type Day } from "../../model/day.ts";
import { InputError } from "../../model/input-error.ts";
import { causeOf } from "../../model/lookup.ts";
import { CATALOGUE, dayOfEdition } from "../../model/search/catalogue.ts";
import { StoreError } from "../../store/database.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { type Context, withFreshAnswers } from "../context.ts";
import { loadVersion, type PackageVersion } from "../package/record.ts";
import { downloadTarball } from "../package/tarball.ts";
import { runInBackground, singleFlight, writeBestEffort } from "../resources/background.ts";
import {
  type CatalogueEdition,
  type ImportProgress,
  importedEdition,
  importProgress,
  PROGRESS_EVERY_MS,
  saveEdition,
  saveProgress,
} from "./catalogue-state.ts";
import type { Imported } from "./import.ts";

const FLIGHT = "import the catalogue";
const CHECK_EVERY_MS = 30 * DAY_MS;
/** In one transaction. A server answers no page during one, so it takes far fewer than a command. */
const ROWS_AT_ONCE = { command: 20_000, server: 1500 };

export interface CatalogueImport {
  /** A version, tag or range. By default, the latest. */
  wanted?: string | null;
  minDownloads?: number;
  onProgress?(share: number): void;
}

export interface ImportedCatalogue extends Imported {
  version: string;
  /** The day of its figures. */
  day: Day;
}

async function findEdition(ctx: Context, wanted: string | null): Promise<PackageVersion & { day: Day }> {
  const lookup = await loadVersion(withFreshAnswers(ctx), { name: CATALOGUE.name, wanted });
  if (lookup.status === "missing") throw new InputError(causeOf(lookup));
  if (lookup.status !== "found") throw new UpstreamError("bad-reply", causeOf(lookup));
  const { version } = lookup.value.manifest;
  const day = dayOfEdition(version);
  if (day) return { ...lookup.value, day };
  throw new InputError(
    `${CATALOGUE.name} ${version} does not say the day of its figures, as 2.20260301.0 does.`,
  );
}

async function runImport(
  ctx: Context,
  options: CatalogueImport,
  rowsAtOnce: number,
): Promise<ImportedCatalogue> {
  const { wanted = null, minDownloads = CATALOGUE.minDownloads, onProgress = (): void => {} } = options;
  const [found, { importCounts }] = await Promise.all([
    findEdition(ctx, wanted),
    import("./import-counts.ts"),
  ]);
  const tarball = await downloadTarball(ctx, found);
  if (tarball.status === "refused") throw new InputError(tarball.reason);
  const {
    day,
    manifest: { version },
  } = found;
  const imported = await importCounts(ctx, tarball.bytes, { day, minDownloads, rowsAtOnce, onProgress });
  const held = await importedEdition(ctx);
  const addsNothing = held && (held.day > day || (held.day === day && held.minDownloads < minDownloads));
  const edition = addsNothing ? held : { version, day, minDownloads, names: imported.rows };
  await saveEdition(ctx, { ...edition, checkedAt: ctx.now() });
  return { ...imported, version, day };
}

const isExplained = (error: unknown): error is Error =>
  error instanceof InputError || error instanceof UpstreamError || error instanceof StoreError;

/** Keeps its progress, or why it failed, in the store, where the home page of any server finds it. */
async function importInPublic(
  ctx: Context,
  options: CatalogueImport,
  rowsAtOnce: number,
): Promise<ImportedCatalogue> {
  let share: number | null = null;
  let saving = writeBestEffort(ctx, saveProgress(ctx, { state: "running", share }));
  const timer = setInterval(() => {
    saving = saving.then(() => writeBestEffort(ctx, saveProgress(ctx, { state: "running", share })));
  }, PROGRESS_EVERY_MS);
  let outcome: ImportProgress = null;
  function onProgress(done: number): void {
    share = done;
    options.onProgress?.(done);
  }
  try {
    return await runImport(ctx, { ...options, onProgress }, rowsAtOnce);
  } catch (error) {
    if (!ctx.stopping.aborted)
      outcome = { state: "failed", cause: isExplained(error) ? error.message : "The server's log says why." };
    throw error;
  } finally {
    clearInterval(timer);
    await saving;
    await writeBestEffort(ctx, saveProgress(ctx, outcome));
  }
}

/** For a command. Rejects with `InputError` or `UpstreamError`. What is already in the store stays, whatever happens. */
export const importRegistryCatalogue = (
  ctx: Context,
  options: CatalogueImport = {},
): Promise<ImportedCatalogue> => importInPublic(ctx, options, ROWS_AT_ONCE.command);

/** Starts the default import behind a working site, unless one is under way. */
export async function startCatalogueImport(ctx: Context): Promise<void> {
  if ((await importProgress(ctx))?.state === "running") return;
  runInBackground(ctx, FLIGHT, (inner) => importInPublic(inner, {}, ROWS_AT_ONCE.server));
}

/** With public stats on, imports the catalogue into a store that has none, and looks monthly for a newer one. */
export async function keepCatalogue(ctx: Context): Promise<void> {
  if (!ctx.settings.publicStats || ctx.settings.offline) return;
  const held = await importedEdition(ctx);
  if (held && ctx.now() - held.checkedAt < CHECK_EVERY_MS) return;
  if ((await importProgress(ctx))?.state === "running") return;
  if (held && (await findEdition(ctx, null)).day <= held.day)
    return saveEdition(ctx, { ...held, checkedAt: ctx.now() });
  const options = { minDownloads: held?.minDownloads };
  await singleFlight(ctx, FLIGHT, (inner) => importInPublic(inner, options, ROWS_AT_ONCE.server));
}

export interface CatalogueStatus {
  edition: CatalogueEdition | null;
  progress: ImportProgress;
  /** Whether this instance could import it. */
  canImport: boolean;
}

export async function catalogueStatus(ctx: Context): Promise<CatalogueStatus> {
  const [edition, saved] = await Promise.all([importedEdition(ctx), importProgress(ctx)]);
  const isStarting = ctx.flights.has(FLIGHT) && saved?.state !== "running";
  return {
    edition,
    progress: isStarting ? { state: "running", share: null } : saved,
    canImport: !ctx.settings.offline,
  };
}
