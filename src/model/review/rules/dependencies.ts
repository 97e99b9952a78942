// Dependencies that come and go. A new one is a risk if it is young, little used or runs an install script.
import { DAY_MS } from "../../day.ts";
import { foundValue } from "../../lookup.ts";
import type { Dependency } from "../../package/dependency.ts";
import { formatAge, plural } from "../../text/format.ts";
import { listInWords } from "../../text/text.ts";
import { aFinding, code, type Finding } from "../finding.ts";
import { gapIn, type Rule } from "../rule.ts";
import { dependenciesOnlyIn, type Newcomer, type VersionChange } from "../version-change.ts";

const YOUNG_DAYS = 30;
const FEW_DOWNLOADS_A_WEEK = 1000;

/** Each completes "It …". */
export function doubtsAbout(
  { manifest, created, weeklyDownloads, advisories: audit, lookalikeOf }: Newcomer,
  now: number,
): string[] {
  const advisories = foundValue(audit);
  const isYoung = created !== null && now - Date.parse(created) < YOUNG_DAYS * DAY_MS;
  const isLittleUsed = weeklyDownloads !== null && weeklyDownloads < FEW_DOWNLOADS_A_WEEK;
  return [
    advisories?.length &&
      (advisories.some(({ malware }) => malware) ? "is reported as malware" : "is under an advisory"),
    lookalikeOf && `is named like ${code(lookalikeOf)}`,
    manifest.installScripts.length > 0 && "has an install script",
    isYoung && `was first published ${formatAge(created, now)}`,
    isLittleUsed && `has ${plural(weeklyDownloads, "download")} a week`,
  ].filter((doubt) => typeof doubt === "string");
}

function doubtsOf(
  { name, spec, package: target }: Dependency,
  { to, newcomers, now }: VersionChange,
): string[] {
  // Its files are in the tarball, and are reviewed with the rest.
  if (to.bundled.includes(name)) return [];
  if (!target) return [`comes from outside the registry, as ${code(spec)}`];
  const newcomer = newcomers.get(name);
  if (newcomer?.status === "missing") return ["is not in the registry"];
  return newcomer?.status === "found" ? doubtsAbout(newcomer.value, now) : [];
}

function addedFinding(dependency: Dependency, change: VersionChange): Finding {
  const doubts = doubtsOf(dependency, change);
  const name = dependency.package ?? dependency.name;
  const text = `It now depends on ${code(name)}${doubts.length > 0 ? `, which ${listInWords(doubts, 5)}` : ""}.`;
  return aFinding("dependency-added", doubts.length > 0 ? "risk" : "note", text, {
    symbol: name,
    file: "package.json",
  });
}

export const dependenciesRule: Rule<VersionChange> = {
  level: "risk",
  check(change) {
    const { from, to, newcomers } = change;
    const added = dependenciesOnlyIn(to, from).map((dependency) => addedFinding(dependency, change));
    const removed = dependenciesOnlyIn(from, to).map(({ name }) =>
      aFinding("dependency-removed", "note", `It no longer depends on ${code(name)}.`, {
        symbol: name,
        file: "package.json",
      }),
    );
    const unread = [...newcomers].filter(([, { status }]) => status !== "found" && status !== "missing");
    const uncounted = [...newcomers].filter(
      ([, each]) => each.status === "found" && each.value.weeklyDownloads === null,
    );
    const names = (list: typeof unread): string => listInWords(list.map(([name]) => code(name)));
    const unchecked = [
      unread.length > 0 && `${names(unread)}, newly depended on, could not be looked up.`,
      uncounted.length > 0 && `No download counts are known for ${names(uncounted)}, newly depended on.`,
    ].filter((gap) => gap !== false);
    const audits = [...newcomers].map(([name, each]) =>
      each.status === "found" ? gapIn(`Advisories on ${code(name)} were`, each.value.advisories) : {},
    );
    return {
      findings: [...added, ...removed],
      unchecked: [...unchecked, ...audits.flatMap((audit) => audit.unchecked ?? [])],
      failed: unread.length > 0 || audits.some(({ failed }) => failed),
    };
  },
};
