// Holds a review against a project: its engines and peers, and what to do about the upgrade.
import type { Manifest } from "../package/package.ts";
import { satisfies } from "../package/versions.ts";
import { plural } from "../text/format.ts";
import { listInWords } from "../text/text.ts";
import { code, type Finding } from "./finding.ts";
import type { RuleJudgement } from "./judge.ts";
import { firstDropped, isRange } from "./ranges.ts";
import { risksInWords } from "./review.ts";
import type { Use } from "./uses.ts";

export const CONFLICT_KINDS = ["engines", "peer", "dependent"] as const;

export interface Conflict {
  /** `dependent`: another dependency has the package as a peer, and does not accept the new version. */
  kind: (typeof CONFLICT_KINDS)[number];
  /** The engine, the peer, or that other dependency. */
  name: string;
  text: string;
}

/** `declared` is the project's `engines.node`, and `running` the version of Node that runs here. */
export function engineConflicts(
  findings: readonly Finding[],
  declared: string | null,
  running: string,
): Conflict[] {
  const needed = findings.find(({ kind, symbol }) => kind === "engines-raised" && symbol === "node")?.after;
  if (!needed) return [];
  const conflict = (text: string): Conflict[] => [
    { kind: "engines", name: "node", text: `It needs node ${code(needed)}, and ${text}.` },
  ];
  const dropped = declared && firstDropped(declared, needed);
  if (declared && dropped) return conflict(`this project's engines (${code(declared)}) allow ${dropped}`);
  return satisfies(running, needed) ? [] : conflict(`this machine runs ${running}`);
}

/** `installed` gives the project's versions of a package. */
export function peerConflicts(
  from: Manifest,
  to: Manifest,
  installed: (name: string) => string[],
): Conflict[] {
  const before = new Map(from.dependencies.peer);
  return to.dependencies.peer.flatMap(([name, range]): Conflict | [] => {
    const versions = installed(name);
    const unfit = isRange(range) ? versions.filter((version) => !satisfies(version, range)) : [];
    const isNewlyRequired =
      !to.optionalPeers.includes(name) && (!before.has(name) || from.optionalPeers.includes(name));
    const lack =
      unfit.length > 0
        ? `has ${listInWords(unfit)}`
        : versions.length === 0 && isNewlyRequired
          ? "lacks it"
          : null;
    return lack
      ? {
          kind: "peer",
          name,
          text: `It needs ${code(name)} ${code(range)} as a peer, and this project ${lack}.`,
        }
      : [];
  });
}

export interface Neighbour {
  name: string;
  installed: Manifest;
  latest: Manifest;
}

export function dependentConflicts(
  name: string,
  from: string,
  to: string,
  neighbours: readonly Neighbour[],
): Conflict[] {
  const rangeIn = ({ dependencies }: Manifest): string =>
    dependencies.peer.find(([peer]) => peer === name)?.[1] ?? "*";
  return neighbours.flatMap(({ name: other, installed, latest }): Conflict | [] => {
    const range = rangeIn(installed);
    if (range === "*" || !satisfies(from, range) || satisfies(to, range)) return [];
    const advice = satisfies(to, rangeIn(latest))
      ? `Move it to ${latest.version} too.`
      : "Its latest version does not accept it either.";
    return {
      kind: "dependent",
      name: other,
      text: `${code(other)} ${installed.version} needs ${name} ${code(range)}. ${advice}`,
    };
  });
}

export const ADVICE = ["nothing-found", "needs-edits", "wait"] as const;
export type Advice = (typeof ADVICE)[number];

export interface Held extends RuleJudgement {
  uses: readonly Use[];
  conflicts: readonly Conflict[];
}

const countLines = (uses: readonly Use[]): number =>
  new Set(uses.map(({ file, line }) => `${file}:${line}`)).size;

export function adviceOn({ findings, incomplete, partial, uses, conflicts }: Held): {
  advice: Advice;
  reason: string;
} {
  const files = new Set(uses.map(({ file }) => file)).size;
  const work = [
    uses.length > 0 && `${plural(countLines(uses), "line")} in ${plural(files, "file")} to look at`,
    conflicts.length > 0 && `a conflict with ${listInWords(conflicts.map(({ name }) => name))}`,
  ].filter((part) => part !== false);
  const holds = [risksInWords(findings), incomplete.length > 0 && "the review is incomplete"].filter(
    (part): part is string => Boolean(part),
  );
  if (holds.length > 0) return { advice: "wait", reason: [...holds, ...work].join("; ") };
  if (work.length > 0) return { advice: "needs-edits", reason: work.join("; ") };
  const breaks = findings.filter(({ level }) => level === "breaking").length;
  return {
    advice: "nothing-found",
    reason:
      breaks > 0
        ? `no use found of its ${plural(breaks, "breaking change")}`
        : `no breaking change or risk found${partial.length > 0 ? " in what was checked" : ""}`,
  };
}
