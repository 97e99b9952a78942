// Suggestions timed on keystrokes that the server has not seen, and MiniSearch on the same keystrokes.
import MiniSearch from "minisearch";
import type { Result } from "../result.ts";
import { percentile, type Rig, residentMegabytes, verdict } from "../rig.ts";
import { ask, INDEX_ALONE } from "./catalogue.ts";
import { TUNING } from "./labelled-queries.ts";

/** Each with a package that its last keystroke must suggest, if its name is enough to find it. */
const TYPED: Record<string, string | null> = {
  express: "express",
  "react router": "react-router",
  lodahs: "lodash",
  "@babel/core": "@babel/core",
  "http client": null,
  socketio: "socket.io",
  "parse csv": "csv-parse",
  typescript: "typescript",
  "markdwon parser": null,
  "eslint-plugin-vue": "eslint-plugin-vue",
};
const SERVERS = 3;

const keystrokesOf = (queries: readonly string[]): string[] => [
  ...new Set(
    queries.flatMap((query) =>
      [...query].map((_, at) =>
        query
          .slice(0, at + 1)
          .trim()
          .toLowerCase(),
      ),
    ),
  ),
];

const KEYSTROKES = keystrokesOf(Object.keys(TYPED));
/** Other keystrokes, so that the server's code is compiled and nothing that is timed has been asked. */
const WARM_UP = keystrokesOf(TUNING.map(({ query }) => query)).filter((text) => !KEYSTROKES.includes(text));

/** Each keystroke is sent once to each of a few fresh servers, and its time is the median of those. */
export async function timeSuggestions({ serve }: Rig): Promise<{ p95: number; megabytes: number }> {
  const times = KEYSTROKES.map((): number[] => []);
  let megabytes = 0;
  for (let round = 0; round < SERVERS; round++) {
    const { url, child, stop } = await serve(INDEX_ALONE);
    for (const text of WARM_UP) await ask(url, "suggest", text);
    for (const [index, text] of KEYSTROKES.entries()) {
      const { ms, names } = await ask(url, "suggest", text);
      const wanted = TYPED[text];
      if (wanted && !names.includes(wanted)) throw new Error(`"${text}" did not suggest ${wanted}: ${names}`);
      times[index].push(ms);
    }
    for (const query of Object.keys(TYPED)) await ask(url, "search", query);
    megabytes = Math.max(megabytes, residentMegabytes(child.pid));
    await stop();
  }
  return {
    p95: percentile(
      times.map((each) => percentile(each, 0.5)),
      0.95,
    ),
    megabytes,
  };
}

/** It is asked in process, and must find all the words, each as a prefix too. */
export function timeMiniSearch(documents: readonly { name: string; description?: string }[]): number {
  const index = new MiniSearch({ idField: "name", fields: ["name", "description"] });
  index.addAll(documents);
  const times = KEYSTROKES.map((text) => {
    const start = performance.now();
    index.search(text, { prefix: true, combineWith: "AND" });
    return performance.now() - start;
  });
  return percentile(times, 0.95);
}

export function compare(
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

export const memoryRow = (name: string, megabytes: number, most: number): Result => ({
  name,
  measured: `${megabytes.toFixed(0)} MB`,
  target: `< ${most} MB`,
  outcome: verdict(megabytes < most),
});
