// The shared catalogue, and the built program with a catalogue imported.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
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

const COPY_SUFFIXES = ["bak", "dor", "fen", "gul", "hix", "jom", "kel", "lun", "mav"];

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

/** The catalogue and nine made-up copies: the same words under longer names, with a hundredth of the downloads. */
export function writeTenfold(path: string): void {
  const rows = catalogueRows();
  writeFileSync(path, readFileSync(CATALOGUE));
  for (const suffix of COPY_SUFFIXES) {
    const lines = rows.map(
      ([name = "", version, month, description = ""]) =>
        `${name.slice(0, 210)}-${suffix}\t${version}\t${Math.round(Number(month) / 100)}\t${description}\n`,
    );
    appendFileSync(path, gzipSync(lines.join(""), { level: 1 }));
  }
}

/** The seconds that `pkgstats import` takes, from its start to its exit. */
export async function timeImport(path: string, env: Record<string, string>): Promise<number> {
  const start = performance.now();
  const { status, stderr } = await runProgram(["import", path], env);
  if (status !== 0) throw new Error(`The import failed: ${stderr}`);
  return (performance.now() - start) / 1000;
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
