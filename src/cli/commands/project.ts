// pkgstats project [path] [--fail-on <severity>] [--omit dev] [--format text|markdown|sarif] [--save <name>]
// With --since <git ref>, project-since.ts takes over.

import { relative, sep } from "node:path";
import { readText } from "../../formats/project/disk.ts";
import { readRules } from "../../formats/project/rules.ts";
import type { Severity } from "../../model/package/advisory.ts";
import { parseProjectName } from "../../model/project/saved.ts";
import { GATE_LEVELS } from "../../model/review/finding.ts";
import { formatCount, plural } from "../../model/text/format.ts";
import type { ProjectAnswer } from "../../services/answers/project.ts";
import { gateFailures } from "../../services/project/gate.ts";
import type { Progress } from "../../services/project/inspection.ts";
import { judgeGraph } from "../../services/project/project.ts";
import { judgeSaved, saveProject } from "../../services/project/saved.ts";
import { NO_DEADLINE } from "../../services/resources/deadline.ts";
import { present, printStatus } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { workOnProject } from "../program/project-work.ts";
import { checked, UsageError } from "../program/usage.ts";
import { warnIfStale } from "../program/work.ts";
import { projectView } from "../views/project.ts";
import { projectMarkdown } from "../views/project-markdown.ts";
import { projectSarif } from "../views/project-sarif.ts";

interface Options {
  failOn?: Severity;
  skipPrivate?: boolean;
  omit?: "dev";
  format?: "text" | "markdown" | "sarif";
  all?: boolean;
  save?: string;
  since?: string;
  json?: boolean;
}

async function print(
  report: ProjectAnswer,
  file: string,
  { json, format, all = false }: Options,
): Promise<void> {
  if (!json && format === "markdown") process.stdout.write(projectMarkdown(report));
  else if (!json && format === "sarif") {
    const source = { path: relative(".", file).replaceAll(sep, "/"), text: await readText(file) };
    present({ json: true }, projectSarif(report, source, all), () => []);
  } else present({ json }, report, (width) => projectView(report, all, width));
}

export async function run(call: Call<Options>): Promise<void> {
  const { args, options } = call;
  if (options.since !== undefined) return (await import("./project-since.ts")).run(call as never);
  if (GATE_LEVELS.includes(options.failOn as never))
    throw new UsageError(`--fail-on ${options.failOn} judges a change, so it needs --since <git ref>.`);
  const { save } = options;
  const name = save === undefined ? null : checked(() => parseProjectName(save));
  const { report, stale, file } = await workOnProject(
    call,
    args[0] ?? ".",
    "Checking dependencies",
    async (ctx, { project, location }, show) => {
      const rules = { ...(await readRules(location.root)), omitDev: options.omit === "dev" };
      const onProgress = ({ done, total }: Progress): void =>
        show(`${formatCount(done)} of ${plural(total, "package")}`, done / total);
      const judgement = name
        ? await judgeSaved(ctx, await saveProject(ctx, name, project, rules), onProgress)
        : await judgeGraph(ctx, project, NO_DEADLINE, { rules, onProgress });
      return { ...judgement, file: location.file };
    },
  );
  await print(report, file, options);
  if (name) printStatus(`Saved as ${name}.`);
  warnIfStale(...stale);
  const failures = options.failOn
    ? gateFailures(report, { least: options.failOn, skipPrivate: options.skipPrivate ?? false })
    : [];
  if (failures.length > 0) throw new Failure(failures.join("\n"));
}
