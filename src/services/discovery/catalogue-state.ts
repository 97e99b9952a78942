// What the store remembers of the registry's catalogue: the edition that it holds.
import type { Day } from "../../model/day.ts";
import type { Context } from "../context.ts";

const EDITION_KEY = "catalogue edition";

/** A version of `download-counts` that was imported to its end. */
export interface CatalogueEdition {
  version: string;
  /** The day of its figures. */
  day: Day;
  /** A name that it did not bring had fewer downloads a month than this. */
  minDownloads: number;
}

export async function importedEdition({ store }: Context): Promise<CatalogueEdition | null> {
  return JSON.parse((await store.state.get(EDITION_KEY)) ?? "null");
}
