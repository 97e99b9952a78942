// pkgstats upgrade [name[@to]] [path] [--fail-on <level>]

import type { GateLevel } from "../../model/review/finding.ts";
import type { Judgement } from "../../model/review/judge.ts";
import { plural } from "../../model/text/format.ts";
import { toPlanAnswer, toUpgradeAnswer } from "../../services/answers/upgrade.ts";
import { loadUpgrade, loadUpgradePlan, type Upgrade } from "../../services/review/upgrade.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { workOnProject } from "../program/project-work.ts";
import { parseSpecArgument } from "../program/spec.ts";
import { UsageError } from "../program/usage.ts";
import { need, warnIfStale } from "../program/work.ts";
import { enforceReviews } from "../review-gate.ts";
import { planView, upgradeView } from "../views/upgrade.ts";

interface Options {
  failOn?: GateLevel;
}

/** A breaking change counts only where it touches the project. */
function enforce(gate: GateLevel | undefined, upgrades: readonly Upgrade[]): void {
  const touching = upgrades.filter(({ uses, conflicts }) => uses.length + conflicts.length > 0);
  if (gate && touching.length > 0)
    throw new Failure(
      `--fail-on ${gate}: ${plural(touching.length, "upgrade breaks", "upgrades break")} this project.`,
    );
  const withoutBreaks = (each: Judgement): Judgement => ({
    ...each,
    findings: each.findings.filter(({ level }) => level !== "breaking"),
  });
  enforceReviews(gate, upgrades.map(withoutBreaks));
}

async function runAll(call: Call<Options>, path: string): Promise<void> {
  const plan = await workOnProject(
    call,
    path,
    "Finding outdated dependencies",
    (ctx, { project, location: { root } }, report) =>
      loadUpgradePlan(ctx, { root, project }, (done, total) =>
        report(`Reviewed ${done} of ${total}`, done / total),
      ),
  );
  present(call.options, toPlanAnswer(plan), (width) => planView(plan, width));
  enforce(call.options.failOn, plan.upgrades);
  if (plan.failures.length > 0)
    enforceReviews(call.options.failOn, [{ findings: [], incomplete: ["breaking"] }]);
}

export async function run(call: Call<Options>): Promise<void> {
  const [first, second] = call.args;
  const isPath = first === undefined || /^(?:[./\\]|[a-z]:[/\\]|[^@]+[/\\])/i.test(first);
  if (isPath && second !== undefined)
    throw new UsageError("Give the package's name first, then the project's path.");
  if (isPath) return runAll(call, first ?? ".");
  const spec = parseSpecArgument(first);
  const path = second ?? ".";
  const lookup = await workOnProject(
    call,
    path,
    `Reviewing ${spec.name}`,
    (ctx, { project, location: { root } }) => loadUpgrade(ctx, { root, project }, spec, path),
  );
  const upgrade = need(lookup).value;
  present(call.options, toUpgradeAnswer(upgrade), (width) => upgradeView(upgrade, width));
  warnIfStale(lookup);
  enforce(call.options.failOn, [upgrade]);
}
