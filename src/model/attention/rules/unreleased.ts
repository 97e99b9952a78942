// Commits in the package's folder that have waited a month for a release.
import { type Day, daysBetween } from "../../day.ts";
import type { Commit } from "../../package/activity.ts";
import { formatDate, plural } from "../../text/format.ts";
import type { RegistryEvidence } from "../evidence.ts";
import { defineRule, NOTHING } from "../rule.ts";

const WAIT_DAYS = 30;
const WEIGHT = 2;

// Conventional Commits' types that change nothing a user installs, and the subjects that release tools write.
const HOUSEKEEPING =
  /^(?:(?:build|chore|ci|docs?|style|tests?)(?:\([^)]*\))?:|(?:release |bump version to )?v?\d+\.\d+\.\d+\S*$|version packages|update (?:readme|changelog))/i;

const isMonthOld = (instant: string, today: Day): boolean =>
  daysBetween(instant.slice(0, 10) as Day, today) >= WAIT_DAYS;

/** No commit can have waited a month for a release that is younger. */
export const mayHaveUnreleased = ({ lastPublished }: RegistryEvidence, today: Day): boolean =>
  Boolean(lastPublished && isMonthOld(lastPublished, today));

export const unreleased = defineRule({
  kind: "unreleased",
  label: "Unreleased",
  read({ card: { name }, registry, repository: facts, commits, today }) {
    const { repository, lastPublished, gitHead, version } = registry;
    if (!repository || (lastPublished && !mayHaveUnreleased(registry, today))) return NOTHING;
    if (!facts || !commits || commits.since !== lastPublished) return undefined;
    const matters = ({ sha, subject, byBot, parents }: Commit): boolean =>
      sha !== gitHead && !byBot && parents.length < 2 && !HOUSEKEEPING.test(subject);
    const waiting = commits.commits.filter(matters);
    const oldest = waiting.at(-1);
    if (!oldest || !isMonthOld(oldest.date, today))
      return { value: [], coverage: commits.complete ? "complete" : "partial" };
    const count = `${commits.complete ? "" : "At least "}${plural(waiting.length, "commit")}`;
    const base = encodeURIComponent(gitHead ?? oldest.parents[0] ?? oldest.sha);
    const item = {
      id: `${version}`,
      text: `${count} since ${version} ${waiting.length > 1 ? "are" : "is"} not released, from “${oldest.subject}” on ${formatDate(oldest.date)}`,
      weight: WEIGHT,
      action: { label: "Compare on GitHub", url: `${repository.root}/compare/${base}...HEAD` },
      task: { id: `publish ${name}`, title: `Release ${name}` },
    };
    return { value: [item], coverage: "complete" };
  },
});
