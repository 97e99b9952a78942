// A peer that is new and required, no longer optional, or narrowed.
import type { Manifest } from "../../package/package.ts";
import { aFinding, code, type Finding, type FindingLevel } from "../finding.ts";
import { firstDropped, isRange } from "../ranges.ts";
import type { Rule } from "../rule.ts";
import type { InterfaceChange } from "../version-change.ts";

const namesOwnVersion = (range: string, { version }: Manifest): boolean =>
  range.replace(/^(?:[\^~]|>?=) ?/, "") === version;

function judgePeer({ from, to }: InterfaceChange, name: string, after: string): Finding | [] {
  const before = from.dependencies.peer.find(([peer]) => peer === name)?.[1];
  const isRequired = !to.optionalPeers.includes(name);
  const finding = (level: FindingLevel, text: string): Finding =>
    aFinding("peer-changed", level, text, {
      symbol: name,
      file: "package.json",
      after,
      ...(before && { before }),
    });
  if (before === undefined)
    return isRequired
      ? finding("breaking", `It needs ${code(name)} ${code(after)} as a peer, which is new.`)
      : [];
  if (isRequired && from.optionalPeers.includes(name))
    return finding("breaking", `The peer ${code(name)} ${code(after)} is no longer optional.`);
  const isNarrowed =
    isRange(before) && isRange(after) ? firstDropped(before, after) !== null : before !== after;
  if (!isNarrowed) return [];
  // Packages that are released together name each other's version in every release.
  if (namesOwnVersion(before, from) && namesOwnVersion(after, to))
    return finding(
      "note",
      `The peer ${code(name)} is released with it, and must move to ${code(after)} too.`,
    );
  const peer = isRequired ? "peer" : "optional peer";
  return finding(
    "breaking",
    `The ${peer} ${code(name)} must be ${code(after)}. It could be ${code(before)}.`,
  );
}

export const peersRule: Rule<InterfaceChange> = {
  level: "breaking",
  check: (change) => ({
    findings: change.to.dependencies.peer.flatMap((peer) => judgePeer(change, ...peer)),
  }),
};
