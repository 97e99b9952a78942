// The thread that compares two versions' files.
import { serveAnalysis } from "../serve.ts";
import type { DiffOptions } from "./task.ts";

serveAnalysis<DiffOptions, unknown>(async ({ packages: [from, to = from], options }) => {
  if (options.view === "list") return (await import("./file-changes.ts")).listFileChanges(from, to);
  if (options.view === "patch") return (await import("./patch.ts")).writePatch(from, to);
  return (await import("./shown-files.ts")).showFiles(from, to, options);
});
