// Reads a catalogue of packages, telling its format from its content.
import { InputError, quote } from "../../model/input-error.ts";
import { MAX_ROW_LENGTH, type OnProgress, peek, readText } from "../text/text-file.ts";
import { readJson } from "./json.ts";
import type { CatalogueRow } from "./row.ts";
import { readTable } from "./table.ts";

export type { CatalogueRow };

const BATCH_ROWS = 2000;

/** A title such as `[Draft] Packages` opens with a bracket too. */
const OPENS_AS_JSON = /^\s*(?:\{|\[\s*(?:[[\]{"\d]|$))/;

const TEXT_BEFORE_JSON = /^((?:\/\/|#|```).*)\n\s*(?:\{|\[\s*\{)/;

function readRows(head: string, text: AsyncIterable<string>): AsyncIterable<CatalogueRow[]> {
  if (head.trim() === "") throw new InputError("The file is empty. Export the catalogue again.");
  const stray = TEXT_BEFORE_JSON.exec(head)?.[1];
  if (stray) throw new InputError(`Line 1: ${quote(stray)} is not JSON. Remove it.`);
  return OPENS_AS_JSON.test(head) ? readJson(head, text) : readTable(head, text);
}

/** Streams a catalogue's rows in batches. The first bad row throws an `InputError` that names its line. */
export async function* readCatalogue(path: string, onProgress?: OnProgress): AsyncIterable<CatalogueRow[]> {
  const { head, all, close } = await peek(readText(path, { onProgress, keepsProse: true }), MAX_ROW_LENGTH);
  try {
    let batch: CatalogueRow[] = [];
    let count = 0;
    for await (const rows of readRows(head.join(""), all)) {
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
