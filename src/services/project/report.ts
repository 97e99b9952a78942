// Puts a project's findings into the shape of its report, under the project's rules.
import { isExternal } from "../../formats/project/lockfiles/lock.ts";
import { causeOf, foundValue, PENDING } from "../../model/lookup.ts";
import { worstFirst } from "../../model/package/advisory.ts";
import { type Problem, worstProblemFirst } from "../../model/project/problem.ts";
import { type Gap, isFromRegistry, type Project } from "../../model/project/project.ts";
import { covers, type Rules, ruleSubject } from "../../model/project/rules.ts";
import { formatDate } from "../../model/text/format.ts";
import { compareText } from "../../model/text/order.ts";
import type { ProjectAnswer } from "../answers/project.ts";
import { unresolvedKey } from "./fresh-install.ts";
import { auditDoubt, type Evidence, gapOf, licenseOf, ownFacts } from "./problems.ts";

export function gapsOf(evidence: Evidence, isResolving: boolean, { licenses }: Rules): Gap[] {
  const { project, unresolved, namesakes } = evidence.inspection;
  const direct = project.dependencies.flatMap((each): Gap[] => {
    if (each.id || !each.package) return [];
    const refusal = namesakes.refusal(each.package);
    const reason = refusal || evidence.isPrivate(each.package) ? "private" : "unavailable";
    return [
      {
        name: each.package,
        reason,
        text: refusal ?? causeOf(unresolved.get(unresolvedKey(each)) ?? PENDING),
      },
    ];
  });
  const rest: Gap[] = isResolving
    ? [{ name: "indirect dependencies", reason: "unavailable", text: causeOf(PENDING) }]
    : [];
  const all = [
    ...project.gaps,
    ...direct,
    ...rest,
    ...project.packages
      .filter(isFromRegistry)
      .flatMap((each) => gapOf(evidence, each, licenses !== null) ?? []),
  ];
  return [...new Map(all.map((gap) => [`${gap.name} ${gap.text}`, gap])).values()];
}

export function applyRules(
  { ignore }: Rules,
  today: string,
  problems: readonly Problem[],
  gaps: readonly Gap[],
): Pick<ProjectAnswer, "problems" | "unchecked" | "ignored" | "notes"> {
  const current = ignore.filter(({ expires }) => expires >= today);
  const ignored: ProjectAnswer["ignored"] = [];
  function stands(finding: Parameters<typeof covers>[1] & { text: string }): boolean {
    const rule = current.find((each) => covers(each, finding));
    const { kind, name, version = null, text, ids = [] } = finding;
    if (rule)
      ignored.push({ kind, name, version, text, ids: [...ids], reason: rule.reason, expires: rule.expires });
    return !rule;
  }
  return {
    problems: problems.toSorted(worstProblemFirst).filter(stands),
    unchecked: gaps.filter((gap) => stands({ ...gap, kind: "unchecked" })),
    ignored,
    notes: ignore
      .filter((rule) => !current.includes(rule))
      .map((rule) => `The rule that ignores ${ruleSubject(rule)} expired on ${formatDate(rule.expires)}.`),
  };
}

/** What comes from git, a URL or a folder, locked or not. The project's own workspaces are judged as part of it. */
function notJudged({ packages, dependencies }: Project): ProjectAnswer["notJudged"] {
  const all = [
    ...packages.flatMap((each) =>
      each.source === "external" ? [{ name: each.name, origin: each.origin }] : [],
    ),
    ...dependencies
      .filter(
        ({ id, package: name, spec }) => !id && !name && isExternal(spec) && !spec.startsWith("workspace:"),
      )
      .map(({ name, spec }) => ({ name, origin: spec })),
  ];
  return [...new Map(all.map((each) => [`${each.name} ${each.origin}`, each])).values()];
}

/** The lists and counts of packages. `locked` is the project as it was read, before any fresh install. */
export function inventoryOf(
  evidence: Evidence,
  locked: Project,
  rows: ProjectAnswer["dependencies"],
): Pick<ProjectAnswer, "notJudged" | "indirect" | "unaudited" | "packages"> {
  const { project } = evidence.inspection;
  const idsOf = (some: readonly { id: string | null }[]): Set<string | null> =>
    new Set(some.map(({ id }) => id));
  const direct = idsOf(project.dependencies);
  const required = idsOf([...locked.packages, ...project.dependencies.filter(({ kind }) => kind !== "peer")]);
  const all = project.packages.filter(isFromRegistry);
  const indirect = all.filter(({ id }) => !direct.has(id));
  // A peer that the lock file leaves out is judged, but the project does not install it.
  const installed = all.filter(
    ({ id }) => project.source === "manifest" || required.has(id) || !direct.has(id),
  );
  return {
    notJudged: notJudged(project),
    indirect: {
      total: indirect.length,
      advisories: indirect
        .flatMap((each) =>
          (foundValue(evidence.advisoriesOf(each)) ?? []).map((advisory) => ({
            name: each.name,
            version: each.version,
            advisory,
          })),
        )
        .sort((a, b) => worstFirst(a.advisory, b.advisory) || compareText(a.name, b.name)),
    },
    unaudited:
      all.filter((each) => auditDoubt(evidence, each)).length +
      rows.filter(({ status, version }) => status !== "external" && version === null).length,
    packages: installed
      .map((each) => ({
        name: each.name,
        version: each.version,
        direct: direct.has(each.id),
        dev: evidence.places.get(each.id)?.dev ?? false,
        license: licenseOf(each, foundValue(ownFacts(evidence, each))) || null,
      }))
      .sort((a, b) => compareText(a.name, b.name) || compareText(a.version, b.version)),
  };
}
