// The gate: a project passes only when all that it declares was judged, and none of that is bad enough.
import { type Severity, severityRank } from "../../model/package/advisory.ts";
import { isVulnerability } from "../../model/project/problem.ts";
import type { Gap } from "../../model/project/project.ts";
import { plural } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import type { ProjectAnswer } from "../answers/project.ts";

export interface GatePolicy {
  least: Severity;
  skipPrivate: boolean;
}

const MOST_NAMED = 20;

const namesOf = (some: readonly { name: string }[]): string =>
  listInWords([...new Set(some.map(({ name }) => name))], MOST_NAMED);

/** Gaps with one cause together, so that an outage is one line and not a thousand. */
export function gapsByCause(gaps: readonly Gap[]): { names: string; text: string }[] {
  const groups = new Map<string, Gap[]>();
  for (const gap of gaps) if (!groups.get(gap.text)?.push(gap)) groups.set(gap.text, [gap]);
  return [...groups].map(([text, some]) => ({ names: namesOf(some), text }));
}

function uncheckedLines(gaps: readonly Gap[], direct: ReadonlySet<string>): string[] {
  if (gaps.length === 0) return [];
  const causes = gapsByCause(gaps);
  const groups = [true, false].map((isDirect) => gaps.filter(({ name }) => direct.has(name) === isDirect));
  const [first = [], rest] = groups.filter((group) => group.length > 0);
  return [
    `Advisories could not be checked for ${namesOf(first)}.`,
    ...(rest ? [`Nor for ${namesOf(rest)}.`] : []),
    ...causes.slice(0, MOST_NAMED).map(({ names, text }) => (causes.length > 1 ? `${names}: ${text}` : text)),
    ...(gaps.some(({ reason }) => reason === "private")
      ? ["To pass over private packages, add --skip-private."]
      : []),
  ];
}

/** Why the project fails, a sentence a line. It passes when there are none. A forbidden licence fails at any level. */
export function gateFailures(
  { problems, unchecked, dependencies }: ProjectAnswer,
  { least, skipPrivate }: GatePolicy,
): string[] {
  const advisories = problems.filter(
    (each) => isVulnerability(each) && severityRank(each.severity) >= severityRank(least),
  );
  const licenses = problems.filter(({ kind }) => kind === "license");
  return [
    ...(advisories.length > 0
      ? [`Found ${plural(advisories.length, "advisory", "advisories")} of severity ${least} or above.`]
      : []),
    ...(licenses.length > 0 ? [`The licence of ${namesOf(licenses)} is not allowed.`] : []),
    ...uncheckedLines(
      unchecked.filter(({ reason }) => !(skipPrivate && reason === "private")),
      new Set(dependencies.map((each) => each.package ?? each.name)),
    ),
  ];
}
