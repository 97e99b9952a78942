// The default import of the real download-counts, suggestions on it, and how often a popular name is called a lookalike.
import { loadSettings } from "../src/config/settings.ts";
import type { PackageName } from "../src/model/package/names.ts";
import { findLookalikes } from "../src/services/discovery/lookalikes.ts";
import { openContext } from "../src/services/wiring.ts";
import type { Benchmark, Result } from "./result.ts";
import { type Rig, verdict, withRig } from "./rig.ts";
import {
  countsFrom,
  serveDownloadCounts,
  timeBareParse,
  timeCatalogueImport,
} from "./search/download-counts.ts";
import { compare, memoryRow, timeMiniSearch, timeSuggestions } from "./search/keystrokes.ts";

const TOP = 20_000;

/** Every warning counts as false, though a few of these names may really live on slips. */
async function falseWarnings({ env }: Rig, names: string[]): Promise<Result> {
  const ctx = await openContext(await loadSettings({ env, cwd: env.HOME }));
  const { meant } = await findLookalikes(ctx, names as PackageName[]).finally(ctx.close);
  const pairs = [...meant].slice(0, 10).map(([name, other]) => `${name} for ${other.name}`);
  return {
    name: "Lookalike warnings among the top 20,000",
    measured: `${meant.size} (${((meant.size / names.length) * 100).toFixed(3)}%): ${pairs.join(", ")}`,
    target: "< 0.1%",
    outcome: verdict(meant.size / names.length < 0.001),
  };
}

export const run: Benchmark = () =>
  withRig(async (rig) => {
    await serveDownloadCounts(rig);
    const parse = timeBareParse();
    const imported = await timeCatalogueImport(rig);
    const { p95 } = await timeSuggestions(rig);
    const names = countsFrom(1000).map(([name]) => name);
    const mini = timeMiniSearch(names.map((name) => ({ name })));
    return [
      compare(
        "Default import of download-counts against JSON.parse",
        [imported.seconds, parse.seconds],
        "s",
        { most: 1.5 },
      ),
      compare("The same, in CPU time", [imported.cpuSeconds, parse.cpuSeconds], "s", { most: 1.5 }),
      memoryRow("Its peak memory", imported.megabytes, 400),
      compare("Suggestion p95 on its names alone: MiniSearch against ours", [mini, p95], "ms", {
        least: 100,
      }),
      await falseWarnings(rig, names.slice(0, TOP)),
    ];
  });
