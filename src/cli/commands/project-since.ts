// pkgstats project [path] --since <git ref> [--fail-on <level>] [--omit dev] [--format markdown|text]
import { readRules } from "../../formats/project/rules.ts";
import type { Severity } from "../../model/package/advisory.ts";
import { GATE_LEVELS, type GateLevel } from "../../model/review/finding.ts";
import { toChangeAnswer } from "../../services/answers/upgrade.ts";
import { gateFailures } from "../../services/project/gate.ts";
import { judgeGraph } from "../../services/project/project.ts";
import { NO_DEADLINE } from "../../services/resources/deadline.ts";
import { reviewSince } from "../../services/review/since.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { workOnProject } from "../program/project-work.ts";
import { UsageError } from "../program/usage.ts";
import { enforceReviews } from "../review-gate.ts";
import { changesMarkdown, changesView } from "../views/lock-changes.ts";

interface Options {
  since: string;
  failOn?: Severity | GateLevel;
  skipPrivate?: boolean;
  omit?: "dev";
  format?: "text" | "markdown" | "sarif";
  save?: string;
}

const isLevel = (gate: Severity | GateLevel): gate is GateLevel => GATE_LEVELS.includes(gate as GateLevel);

export async function run(call: Call<Options>): Promise<void> {
  const { since, failOn, format = "markdown", json, omit, save, skipPrivate = false } = call.options;
  if (format === "sarif" || save !== undefined)
    throw new UsageError(
      "--since reviews a change. Run --save and --format sarif, which are about the whole project, without it.",
    );
  const [level, least] = failOn && isLevel(failOn) ? [failOn, undefined] : [undefined, failOn];
  const omitDev = omit === "dev";
  const { changes, report, gaps } = await workOnProject(
    call,
    call.args[0] ?? ".",
    "Reviewing what changed",
    async (ctx, open, show) => {
      const onProgress = (done: number, total: number): void =>
        show(`Reviewed ${done} of ${total}`, done / total);
      const reviewed = await reviewSince(ctx, open, since, { omitDev, onProgress });
      // A lock file that is stale or unread hides what the change really installs.
      const own = {
        changes: reviewed,
        gaps: open.project.gaps.filter(({ reason }) => reason === "lock-file"),
      };
      if (!json && !least) return { ...own, report: null };
      const rules = { ...(await readRules(open.location.root)), omitDev };
      return { ...own, ...(await judgeGraph(ctx, open.project, NO_DEADLINE, { rules })) };
    },
  );
  const warnings = gaps.map(({ name, text }) => `${name}: ${text}`);
  if (!json && format === "markdown") process.stdout.write(changesMarkdown(changes, since, warnings));
  else
    present({ json }, { ...report, changes: changes.map(toChangeAnswer) }, (width) =>
      changesView(changes, since, warnings, width),
    );
  enforceReviews(level, [
    ...changes,
    { findings: [], incomplete: gaps.length > 0 ? GATE_LEVELS.slice() : [] },
  ]);
  const failures = least && report ? gateFailures(report, { least, skipPrivate }) : [];
  if (failures.length > 0) throw new Failure(failures.join("\n"));
}
