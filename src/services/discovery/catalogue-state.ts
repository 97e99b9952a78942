// What the store remembers of the registry's catalogue: the edition that it holds, and an import under way.
import type { Day } from "../../model/day.ts";
import { ageOf, type Context } from "../context.ts";

const EDITION_KEY = "catalogue edition";
const PROGRESS_KEY = "catalogue progress";

/** How often an import writes down its progress. One that has been silent for far longer was killed. */
export const PROGRESS_EVERY_MS = 1000;
const SILENT_FOR_MS = 30_000;

/** A version of `download-counts` that was imported to its end. */
export interface CatalogueEdition {
  version: string;
  /** The day of its figures. */
  day: Day;
  /** A name that it did not bring had fewer downloads a month than this. */
  minDownloads: number;
  /** How many names it brought. */
  names: number;
  /** When the registry was last asked for a newer one. */
  checkedAt: number;
}

/** `share` is `null` while it downloads. */
export type ImportProgress =
  { state: "running"; share: number | null } | { state: "failed"; cause: string } | null;

export async function importedEdition({ store }: Context): Promise<CatalogueEdition | null> {
  return JSON.parse((await store.state.get(EDITION_KEY)) ?? "null");
}

export const saveEdition = ({ store }: Context, edition: CatalogueEdition): Promise<void> =>
  store.state.set(EDITION_KEY, JSON.stringify(edition));

/** Of an import by any process. */
export async function importProgress(ctx: Context): Promise<ImportProgress> {
  const { progress, at }: { progress: ImportProgress; at: number } = JSON.parse(
    (await ctx.store.state.get(PROGRESS_KEY)) ?? '{"progress":null}',
  );
  return progress?.state === "running" && ageOf(ctx, at) > SILENT_FOR_MS ? null : progress;
}

export const saveProgress = (ctx: Context, progress: ImportProgress): Promise<void> =>
  ctx.store.state.set(PROGRESS_KEY, JSON.stringify({ progress, at: ctx.now() }));
