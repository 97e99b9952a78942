// The shared catalogue, and the built program with a catalogue imported.
import { existsSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { runProgram } from "../../test/support/program.ts";
import { sharedPath } from "../../test/support/shared-path.ts";
import type { Result } from "../result.ts";
import { timedGet, uncached } from "../rig.ts";

export const CATALOGUE = sharedPath("data/catalogue.tsv.gz");

/** So that every answer comes from the index alone. */
export const INDEX_ALONE = {
  PKGSTATS_OFFLINE: "on",
  PKGSTATS_DOWNLOADS_URL: "off",
  PKGSTATS_RATE_LIMIT: "off",
};

export const skippedWithoutCatalogue = (name: string): Result[] | null =>
  existsSync(CATALOGUE)
    ? null
    : [{ name, measured: "needs the shared catalogue", target: "", outcome: "skipped" }];

/** Name, version, monthly downloads and description. */
export const catalogueRows = (): string[][] =>
  gunzipSync(readFileSync(CATALOGUE))
    .toString()
    .split("\n")
    .slice(1)
    .filter(Boolean)
    .map((line) => line.split("\t"));

export async function importFile(path: string, env: Record<string, string>): Promise<void> {
  const { status, stderr } = await runProgram(["import", path], env);
  if (status !== 0) throw new Error(`The import failed: ${stderr}`);
}

export async function ask(
  url: string,
  route: "search" | "suggest",
  query: string,
): Promise<{ ms: number; names: string[] }> {
  const { ms, status, body } = await timedGet(
    uncached(`${url}/api/v1/${route}?q=${encodeURIComponent(query)}`),
  );
  if (status !== 200) throw new Error(`${route} gave ${status} for "${query}": ${body}`);
  const { results } = JSON.parse(body.toString()) as { results: { name: string }[] };
  return { ms, names: results.map(({ name }) => name) };
}
