// Suggestions and import against MiniSearch, on the shared catalogue and on ten times it.
import { join } from "node:path";
import MiniSearch from "minisearch";
import { programPath } from "../test/support/program.ts";
import type { Benchmark, Result } from "./result.ts";
import { percentile, type Rig, residentMegabytes, timedGet, uncached, verdict, withRig } from "./rig.ts";
import {
  ask,
  CATALOGUE,
  catalogueRows,
  INDEX_ALONE,
  skippedWithoutCatalogue,
  timeImport,
  writeTenfold,
} from "./search/catalogue.ts";

/** Each with a package that its last keystroke must suggest. */
const TYPED = {
  express: "express",
  "react router": "react-router",
  lodahs: "lodash",
  "@babel/core": "@babel/core",
  "http client": "axios",
  socketio: "socket.io",
  "parse csv": "csv-parse",
  typescript: "typescript",
  "markdwon parser": "markdown-it",
  "eslint-plugin-vue": "eslint-plugin-vue",
};
const WARM_UP = ["webpack loader", "date formatting", "@types/node", "pretier", "a library to resize images"];
const PAGES = ["/", "/popular?page=40", "/trending", "/newest", "/random", "/sitemap.xml", "/sitemap/2.xml"];
const ROUNDS = 5;

const keystrokesOf = (queries: readonly string[]): string[] =>
  queries.flatMap((query) => [...query].map((_, at) => query.slice(0, at + 1)));

const KEYSTROKES = keystrokesOf(Object.keys(TYPED));

interface Figures {
  importSeconds: number;
  p95: number;
  slowestPage: number;
  megabytes: number;
}

async function typeAll(url: string, keystrokes: readonly string[]): Promise<number[]> {
  const times: number[] = [];
  for (const text of keystrokes) {
    const { ms, names } = await ask(url, "suggest", text);
    const wanted = TYPED[text as keyof typeof TYPED];
    if (wanted && !names.includes(wanted)) throw new Error(`"${text}" did not suggest ${wanted}: ${names}`);
    times.push(ms);
  }
  return times;
}

async function timePage(url: string): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const { ms, status } = await timedGet(uncached(url));
    if (status !== 200) throw new Error(`${url} gave ${status}.`);
    times.push(ms);
  }
  return percentile(times, 0.5);
}

async function measure({ env, serve }: Rig, catalogue: string, store: string): Promise<Figures> {
  const database = { PKGSTATS_DATABASE: join(env.HOME ?? "", store) };
  const importSeconds = await timeImport(catalogue, { ...env, ...database });
  const { url, child, stop } = await serve({ ...INDEX_ALONE, ...database });
  for (let round = 0; round < ROUNDS; round++) await typeAll(url, keystrokesOf(WARM_UP));
  const times: number[] = [];
  const memory: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    times.push(...(await typeAll(url, KEYSTROKES)));
    for (const query of Object.keys(TYPED)) await ask(url, "search", query);
    memory.push(residentMegabytes(child.pid));
  }
  const pages: number[] = [];
  for (const path of PAGES) pages.push(await timePage(url + path));
  const megabytes = Math.max(...memory, residentMegabytes(child.pid));
  await stop();
  return { importSeconds, p95: percentile(times, 0.95), slowestPage: Math.max(...pages), megabytes };
}

/** It is given the rows already read and parsed, and is asked in process. */
function measureMiniSearch(): Pick<Figures, "importSeconds" | "p95"> {
  const documents = catalogueRows().map(([name, , month, description], id) => ({
    id,
    name,
    month,
    description,
  }));
  const index = new MiniSearch({ fields: ["name", "description"], storeFields: ["name", "month"] });
  const start = performance.now();
  index.addAll(documents);
  const importSeconds = (performance.now() - start) / 1000;
  const times = KEYSTROKES.map((text) => {
    const asked = performance.now();
    index.search(text, { prefix: true });
    return performance.now() - asked;
  });
  return { importSeconds, p95: percentile(times, 0.95) };
}

function compare(
  name: string,
  [a, b]: [number, number],
  unit: string,
  limit: { least: number } | { most: number },
): Result {
  const ratio = a / b;
  return {
    name,
    measured: `${ratio.toFixed(ratio < 10 ? 2 : 0)}× (${a.toFixed(1)} against ${b.toFixed(1)} ${unit})`,
    target: "least" in limit ? `≥ ${limit.least}×` : `≤ ${limit.most}×`,
    outcome: verdict("least" in limit ? ratio >= limit.least : ratio <= limit.most),
  };
}

export const run: Benchmark = async () =>
  skippedWithoutCatalogue("Search") ??
  withRig(async (rig) => {
    // Any build happens now, and not within a timed import.
    await programPath();
    const tenfold = join(rig.env.HOME ?? "", "tenfold.tsv.gz");
    writeTenfold(tenfold);
    const ten = await measure(rig, tenfold, "ten.db");
    const one = await measure(rig, CATALOGUE, "one.db");
    const mini = measureMiniSearch();
    return [
      compare("Suggestion p95: MiniSearch in process against ours over HTTP", [mini.p95, one.p95], "ms", {
        least: 100,
      }),
      compare("Suggestion p95 at ten times the catalogue", [ten.p95, one.p95], "ms", { most: 5 }),
      compare(
        "Slowest of home, lists and sitemap at ten times the catalogue",
        [ten.slowestPage, one.slowestPage],
        "ms",
        { most: 2 },
      ),
      compare(
        "Indexing the catalogue: MiniSearch against our import",
        [mini.importSeconds, one.importSeconds],
        "s",
        { least: 1 },
      ),
      compare("Import of ten times the catalogue", [ten.importSeconds, one.importSeconds], "s", { most: 12 }),
      {
        name: "Server memory while searching",
        measured: `${one.megabytes.toFixed(0)} MB; ${ten.megabytes.toFixed(0)} MB at ten times the catalogue`,
        target: "< 250 MB",
        outcome: verdict(Math.max(one.megabytes, ten.megabytes) < 250),
      },
    ];
  });
