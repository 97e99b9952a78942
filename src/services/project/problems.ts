// Turns what is known of a project's packages into problems, and into the list of what could not be judged.
import { causeOf, foundValue, type Lookup } from "../../model/lookup.ts";
import { memoize } from "../../model/memoize.ts";
import { type Advisory, idsOf, type Severity } from "../../model/package/advisory.ts";
import { parseDependency } from "../../model/package/dependency.ts";
import { satisfies, sortByVersion } from "../../model/package/versions.ts";
import { dedupeCommand } from "../../model/project/commands.ts";
import { dependentsOf, type Place } from "../../model/project/graph.ts";
import { isAllowed } from "../../model/project/licenses.ts";
import type { Problem, ProblemKind } from "../../model/project/problem.ts";
import { type Gap, isFromRegistry, type RegistryPackage } from "../../model/project/project.ts";
import { type Lookalike, lookalikeReason } from "../../model/search/lookalike.ts";
import { listInWords } from "../../model/text/text.ts";
import type { Fixable } from "./fixes.ts";
import { NAMESAKE } from "./foreign.ts";
import type { Facts, Inspection } from "./inspection.ts";

export interface Evidence {
  inspection: Inspection;
  places: ReadonlyMap<string, Place>;
  advisoriesOf(each: RegistryPackage): Lookup<Advisory[]>;
  isPrivate(name: string): boolean;
}

interface Extras {
  /** Direct dependencies, by id. */
  archived: ReadonlySet<string>;
  lookalikes: ReadonlyMap<string, Lookalike>;
  allowedLicenses: readonly string[] | null;
}

/** The registry's facts, unless they are those of another package of the same name. */
export function ownFacts({ inspection }: Pick<Evidence, "inspection">, each: RegistryPackage): Lookup<Facts> {
  const { namesakes } = inspection;
  const refusal = namesakes.refusal(each.name, each.hosts);
  if (refusal) return { status: "off", cause: refusal };
  const facts = inspection.factsOf(each.id);
  return facts.status === "found" && namesakes.differs(each, facts.value.fingerprint)
    ? { status: "off", cause: NAMESAKE }
    : facts;
}

/** `null` is unknown, and an empty text is none declared. Old manifests list licences to choose from. */
export function licenseOf(each: RegistryPackage, facts: Facts | null): string | null {
  const manifest = facts?.full?.manifest;
  return manifest && !manifest.installFieldsOnly ? manifest.licenses.join(" OR ") : each.license;
}

const problemOf = (
  { places }: Evidence,
  { id, name, version }: RegistryPackage,
  kind: ProblemKind,
  severity: Severity,
  text: string,
): Problem => {
  const { dev = false, path = [id] } = places.get(id) ?? {};
  return { kind, severity, name, version, dev, path, text, url: null, ids: [], fix: null };
};

export const advisoryProblems = (evidence: Evidence): Fixable[] =>
  evidence.inspection.judgeable().flatMap((of) =>
    (foundValue(evidence.advisoriesOf(of)) ?? []).map((advisory) => {
      const { malware, severity, title, url } = advisory;
      const problem = problemOf(evidence, of, malware ? "malware" : "advisory", severity, title);
      return { of, advisory, problem: { ...problem, url, ids: idsOf(advisory) } };
    }),
  );

export const deprecationProblems = (evidence: Evidence): Fixable[] =>
  evidence.inspection.judgeable().flatMap((of) => {
    const text = foundValue(ownFacts(evidence, of))?.deprecated;
    return text ? [{ of, advisory: null, problem: problemOf(evidence, of, "deprecated", "low", text) }] : [];
  });

function duplicates(evidence: Evidence): Problem[] {
  const { inspection } = evidence;
  const { project } = inspection;
  // Without a lock file, how many copies a manager would install is not known.
  if (project.source === "manifest") return [];
  const byName = new Map<string, RegistryPackage[]>();
  for (const each of project.packages.filter(isFromRegistry))
    if (!byName.get(each.name)?.push(each)) byName.set(each.name, [each]);
  const dependents = dependentsOf(project);
  const rangesOn = ({ id }: RegistryPackage): (string | null)[] => [
    ...project.dependencies.flatMap((each) => (each.id === id ? [each.range] : [])),
    ...(dependents.get(id) ?? []).map(({ parent, edge }) => {
      const spec =
        foundValue(inspection.factsOf(parent.id))?.needs.find(([name]) => name === edge.name)?.[1] ??
        edge.range;
      return spec && parseDependency(edge.name, spec).range;
    }),
  ];
  return [...byName.values()]
    .filter((copies) => copies.length > 1)
    .map((copies) => {
      const sorted = sortByVersion(copies);
      const ranges = copies.flatMap(rangesOn);
      const shared = sorted.find(({ version }) =>
        ranges.every((range) => range && satisfies(version, range)),
      );
      const versions = listInWords(sorted.map(({ version }) => version).reverse(), 6);
      const problem = problemOf(
        evidence,
        sorted.at(-1) as RegistryPackage,
        "duplicate",
        "info",
        `Installed as ${versions}.`,
      );
      const fix = shared
        ? { text: `All that need it accept ${shared.version}.`, command: dedupeCommand(project.manager) }
        : null;
      return { ...problem, fix };
    });
}

export function otherProblems(
  evidence: Evidence,
  { archived, lookalikes, allowedLicenses }: Extras,
): Problem[] {
  const { inspection } = evidence;
  const passes = memoize((license: string) => !allowedLicenses || isAllowed(license, allowedLicenses));
  const own = inspection.project.packages.filter(isFromRegistry).flatMap((each) => {
    const facts = foundValue(ownFacts(evidence, each));
    const license = licenseOf(each, facts);
    const meant = lookalikes.get(each.name);
    const found: [unknown, ProblemKind, Severity, string][] = [
      [
        license !== null && !passes(license),
        "license",
        "high",
        license ? `Its licence, ${license}, is not among those allowed.` : "It declares no licence.",
      ],
      [meant, "lookalike", "moderate", meant ? `Did you mean ${meant.name}? ${lookalikeReason(meant)}` : ""],
      [
        facts?.placeholder,
        "security-holder",
        "moderate",
        "It is an empty placeholder. npm holds names like this, often after removing malware.",
      ],
      [archived.has(each.id), "archived", "low", "Its repository is archived."],
      [
        facts?.installScript,
        "install-script",
        evidence.places.get(each.id)?.direct ? "low" : "info",
        "It runs a script when it is installed.",
      ],
    ];
    return found.flatMap(([holds, ...rest]) => (holds ? [problemOf(evidence, each, ...rest)] : []));
  });
  return [...own, ...duplicates(evidence)];
}

/** Why a package's advisories are not known to be current, if they are not. */
export function auditDoubt(evidence: Evidence, each: RegistryPackage): string | null {
  const facts = ownFacts(evidence, each);
  if (facts.status === "off") return facts.cause;
  const lookup = evidence.advisoriesOf(each);
  if (lookup.status !== "found") return causeOf(lookup);
  return lookup.stale ? (lookup.refreshFailure ?? "The stored ones could not be refreshed.") : null;
}

export function gapOf(evidence: Evidence, each: RegistryPackage, needsLicense: boolean): Gap | null {
  const facts = ownFacts(evidence, each);
  const isLicenseUnknown = needsLicense && licenseOf(each, foundValue(facts)) === null;
  const text =
    auditDoubt(evidence, each) ??
    (facts.status === "found"
      ? isLicenseUnknown && "The registry does not give its licence."
      : causeOf(facts));
  const elsewhere = evidence.inspection.namesakes.isFromOtherMirror(each) ? "lock-file" : "private";
  const reason = evidence.isPrivate(each.name)
    ? "private"
    : facts.status === "off"
      ? elsewhere
      : "unavailable";
  return text ? { name: each.name, reason, text } : null;
}
