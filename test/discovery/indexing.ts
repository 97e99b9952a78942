// Filling a viewer's index from made-up catalogues, and reading what it answers.
import { utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Imported, importCatalogue } from "../../src/services/discovery/import.ts";
import { aFolder } from "../support/database.ts";
import { startViewer, type Viewer } from "../support/viewer.ts";

export type Row = [name: string, month: number | null, description?: string, more?: object];

/** Neither downloads nor the registry change what was imported. */
export const INDEX_ALONE = { PKGSTATS_OFFLINE: "on", PKGSTATS_DOWNLOADS_URL: "off" };

export function aFile(content: string | Uint8Array, modified?: number): string {
  const path = join(aFolder(), "catalogue");
  writeFileSync(path, content);
  if (modified) utimesSync(path, modified / 1000, modified / 1000);
  return path;
}

const toLine = ([name, month, description, more]: Row): string =>
  JSON.stringify({ name, month, description, ...more });

/** The file is as new as the viewer's clock, unless told. */
export const importRows = (viewer: Viewer, rows: Row[], modified = viewer.clock.now()): Promise<Imported> =>
  importCatalogue(viewer.ctx, aFile(rows.map(toLine).join("\n"), modified));

export async function startWithIndex(rows: Row[]): Promise<Viewer> {
  const viewer = await startViewer({ env: INDEX_ALONE });
  await importRows(viewer, rows);
  return viewer;
}

export const namesOf = ({ results }: { results: { name: string }[] }): string[] =>
  results.map(({ name }) => name);

let visits = 0;

/** An answer of the API that no cache has given. */
export const fresh: (viewer: Viewer, path: string) => ReturnType<Viewer["api"]> = (viewer, path) =>
  viewer.api(`${path}${path.includes("?") ? "&" : "?"}visit=${visits++}`);

export const found = async (viewer: Viewer, q: string, more = ""): Promise<string[]> =>
  namesOf(await fresh(viewer, `/search?q=${encodeURIComponent(q)}${more}`));

export const suggested = async (viewer: Viewer, q: string): Promise<string[]> =>
  namesOf(await fresh(viewer, `/suggest?q=${encodeURIComponent(q)}`));

export const listed = async (viewer: Viewer, list: string): Promise<{ pool: number; names: string[] }> => {
  const answer = await fresh(viewer, `/discover/${list}`);
  return { pool: answer.pool, names: namesOf(answer) };
};

/** Puts packages into the index from their own records, with their daily counts. */
export async function open(viewer: Viewer, ...names: string[]): Promise<void> {
  for (const name of names) await fresh(viewer, `/packages/${name}`);
  await viewer.settle();
}

export const many = (count: number, row: (index: number) => Row): Row[] =>
  Array.from({ length: count }, (_, index) => row(index));
