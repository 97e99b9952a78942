// What `upgrade --json` and `project --since --json` print.
import type { ReviewedChange } from "../review/since.ts";
import type { Upgrade, UpgradePlan } from "../review/upgrade.ts";
import { type FindingAnswer, type ReviewAnswer, toFindingAnswer, toReviewAnswer } from "./review.ts";

export type UpgradeAnswer = ReviewAnswer &
  Pick<Upgrade, "uses" | "conflicts" | "advice" | "reason" | "commands">;

export function toUpgradeAnswer(upgrade: Upgrade): UpgradeAnswer {
  const { uses, conflicts, advice, reason, commands } = upgrade;
  return { ...toReviewAnswer(upgrade), uses, conflicts, advice, reason, commands };
}

export const toPlanAnswer = ({
  upgrades,
  failures,
}: UpgradePlan): Pick<UpgradePlan, "failures"> & { upgrades: UpgradeAnswer[] } => ({
  upgrades: upgrades.map(toUpgradeAnswer),
  failures,
});

export const toChangeAnswer = (
  change: ReviewedChange,
): Omit<ReviewedChange, "findings"> & { findings: FindingAnswer[] } => ({
  ...change,
  findings: change.findings.map(toFindingAnswer),
});
