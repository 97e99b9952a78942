// All 3.8 million names of download-counts against the default 222,000. It takes minutes, so it runs only when named.
import { join } from "node:path";
import type { Benchmark } from "./result.ts";
import { type Rig, withRig } from "./rig.ts";
import { INDEX_ALONE } from "./search/catalogue.ts";
import { serveDownloadCounts, timeBareParse, timeCatalogueImport } from "./search/download-counts.ts";
import { compare, memoryRow, timeSuggestions } from "./search/keystrokes.ts";
import { medianTimes } from "./turns.ts";

const PAGES = ["/", "/popular?page=40", "/trending", "/newest", "/random", "/sitemap.xml"];

function onStore(rig: Rig, file: string): Rig {
  const database = { PKGSTATS_DATABASE: join(rig.env.HOME, file) };
  return { ...rig, env: { ...rig.env, ...database }, serve: (env) => rig.serve({ ...database, ...env }) };
}

async function slowestPage({ serve }: Rig): Promise<number> {
  const { url, stop } = await serve(INDEX_ALONE);
  const times = await medianTimes(
    PAGES.map((path) => url + path),
    9,
  );
  await stop();
  return Math.max(...times);
}

export const run: Benchmark = () =>
  withRig(async (rig) => {
    await serveDownloadCounts(rig);
    const [usual, all] = [onStore(rig, "default.db"), onStore(rig, "all.db")];
    await timeCatalogueImport(usual);
    const parse = timeBareParse();
    const imported = await timeCatalogueImport(all, "--min-downloads", "0");
    const [small, large] = [await timeSuggestions(usual), await timeSuggestions(all)];
    const pages: [number, number] = [await slowestPage(all), await slowestPage(usual)];
    return [
      compare("Import of all names against JSON.parse", [imported.seconds, parse.seconds], "s", { most: 8 }),
      compare("The same, in CPU time", [imported.cpuSeconds, parse.cpuSeconds], "s", { most: 8 }),
      memoryRow("Its peak memory", imported.megabytes, 400),
      compare("Suggestion p95 on all names against the default", [large.p95, small.p95], "ms", { most: 3 }),
      compare("Slowest of home, lists and sitemap on all names against the default", pages, "ms", {
        most: 2,
      }),
      memoryRow("Server memory while searching all names", large.megabytes, 250),
    ];
  });
