// Suggestions against MiniSearch, on the shared catalogue of names and descriptions.
import type { Benchmark } from "./result.ts";
import { withRig } from "./rig.ts";
import { CATALOGUE, catalogueRows, importFile, skippedWithoutCatalogue } from "./search/catalogue.ts";
import { compare, memoryRow, timeMiniSearch, timeSuggestions } from "./search/keystrokes.ts";

export const run: Benchmark = async () =>
  skippedWithoutCatalogue("Search") ??
  withRig(async (rig) => {
    await importFile(CATALOGUE, rig.env);
    const { p95, megabytes } = await timeSuggestions(rig);
    const mini = timeMiniSearch(catalogueRows().map(([name, , , description]) => ({ name, description })));
    return [
      compare(
        "Suggestion p95 on unseen keystrokes: MiniSearch in process against ours over HTTP",
        [mini, p95],
        "ms",
        { least: 100 },
      ),
      memoryRow("Server memory while searching", megabytes, 250),
    ];
  });
