// `--fail-on breaking` and `--fail-on risk`.

import type { GateLevel } from "../model/review/finding.ts";
import type { Judgement } from "../model/review/judge.ts";
import { gateFailure } from "../model/review/review.ts";
import { Failure } from "./program/exit.ts";

export function enforceReviews(
  gate: GateLevel | undefined,
  reviews: readonly Pick<Judgement, "findings" | "incomplete">[],
): void {
  const all = {
    findings: reviews.flatMap(({ findings }) => findings),
    incomplete: reviews.flatMap(({ incomplete }) => incomplete),
  };
  const failure = gate && gateFailure(all, gate);
  if (failure) throw new Failure(`--fail-on ${gate}: ${failure}`);
}
