// Reads a catalogue of packages, telling its format from its content.
import { InputError } from "../model/input-error.ts";
import { readJson } from "./catalogue-json.ts";
import type { CatalogueRow } from "./catalogue-row.ts";
import { readTable } from "./catalogue-table.ts";
import { type OnProgress, peek, readText } from "./text-file.ts";

export type { CatalogueRow };

const BATCH_ROWS = 2000;
const HEAD_LENGTH = 64 * 1024;

/** A title such as `[Draft] Packages` opens with a bracket too. */
const OPENS_AS_JSON = /^\s*(?:\{|\[\s*(?:[[\]{"\d]|$))/;

/** Streams a catalogue's rows in batches. The first bad row throws an `InputError` that names its line. */
export async function* readCatalogue(path: string, onProgress?: OnProgress): AsyncIterable<CatalogueRow[]> {
  const { head, all, close } = await peek(readText(path, { onProgress, keepsProse: true }), HEAD_LENGTH);
  try {
    const start = head.join("");
    if (start.trim() === "") throw new InputError("The file is empty. Export the catalogue again.");
    let batch: CatalogueRow[] = [];
    let count = 0;
    for await (const rows of OPENS_AS_JSON.test(start) ? readJson(start, all) : readTable(start, all)) {
      batch = batch.concat(rows);
      count += rows.length;
      if (batch.length >= BATCH_ROWS) yield batch.splice(0);
    }
    if (count === 0) throw new InputError("The file lists no packages. Export the catalogue again.");
    if (batch.length > 0) yield batch;
  } finally {
    await close();
  }
}
