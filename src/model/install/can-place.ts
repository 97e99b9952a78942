// Whether a picked package may go into a given node_modules, and what becomes of a namesake that is there.
import { isLower } from "../package/versions.ts";
import { canStandIn, type Edge, type Folder, reachable } from "./folder.ts";
import { isSame } from "./installable.ts";
import { entriesToGroupsOf, withItsPeers } from "./peer-groups.ts";

export type Verdict = "add" | "replace" | "keep" | "conflict";

export interface Attempt {
  /** In its peer group, not yet in the tree. */
  candidate: Folder;
  edge: Edge;
  /** The attempt of the package whose peer it is. */
  above: Attempt | null;
  /** Packages of the group that are being judged already. */
  judging: readonly Folder[];
}

export interface Judgement {
  verdict: Verdict;
  /** The verdict if its peers are left out of account. */
  alone: Verdict;
}

const plainly = (verdict: Verdict): Judgement => ({ verdict, alone: verdict });

export const firstOf = (attempt: Attempt): Attempt => (attempt.above ? firstOf(attempt.above) : attempt);

export const deepestPlaceOf = ({ above, edge }: Attempt): Folder =>
  (above ? deepestPlaceOf(above) : edge.from).deepestPlaceFor(edge.name);

function withPeers(attempt: Attempt, target: Folder, alone: Verdict): Judgement {
  const judging = [...attempt.judging, attempt.candidate];
  const isBlocked = [...attempt.candidate.edges.values()].some((edge) => {
    const candidate = edge.isPeer && edge.to;
    if (!candidate || judging.includes(candidate)) return false;
    const place = target.deepestPlaceFor(edge.name);
    return canPlace({ candidate, edge, above: attempt, judging }, place).verdict === "conflict";
  });
  return { verdict: isBlocked ? "conflict" : alone, alone };
}

/** Whether the packages that came in by `entry` can do without the peer that they have in `target`. */
function canGiveWay(entry: Edge, group: Folder, target: Folder): boolean {
  const head = entry.to;
  if (!head) return true;
  const successor = group.children.get(head.name);
  if (successor && canStandIn(successor, head, [...group.children.keys()])) return true;
  const isPeerLink = (edge: Edge): boolean => edge.isPeer && edge.isValid;
  const staying = reachable([head], (edge) => isPeerLink(edge) && !group.children.has(edge.name));
  const isContent = [...staying].every(({ edges }) =>
    [...edges.values()].filter(isPeerLink).every((edge) => {
      const newcomer = group.children.get(edge.name);
      return !newcomer || edge.accepts(newcomer);
    }),
  );
  const canNest = (): boolean =>
    [...withItsPeers(head)].every(({ name }) => !target.isWithin(entry.from.deepestPlaceFor(name)));
  return (!successor && isContent) || canNest();
}

function againstNamesake(attempt: Attempt, target: Folder, current: Folder): Judgement {
  const { candidate, edge } = attempt;
  if (isSame(candidate.package, current.package) && (edge.accepts(current) || !edge.accepts(candidate)))
    return plainly("keep");
  const replacing = (): Judgement | null => {
    const judgement = canStandIn(candidate, current) ? withPeers(attempt, target, "replace") : null;
    return judgement?.verdict === "conflict" ? null : judgement;
  };
  const isDowngrade = isLower(candidate.package.version, current.package.version);
  const upgrade = isDowngrade ? null : replacing();
  if (upgrade) return upgrade;
  if (edge.accepts(current)) return plainly("keep");
  // Only for a peer does npm prefer one older copy to two.
  const downgrade = isDowngrade && edge.isPeer ? replacing() : null;
  if (downgrade) return downgrade;
  if (target !== deepestPlaceOf(attempt) || current.isTop) return plainly("conflict");
  // It can go no deeper, so it takes the place if those who are there can move.
  if (!edge.isPeer) return target === edge.from ? withPeers(attempt, target, "replace") : plainly("conflict");
  const group = candidate.parent ?? candidate;
  const canTakeOver = entriesToGroupsOf(current).every(
    (entry) => entry === edge || entry === firstOf(attempt).edge || canGiveWay(entry, group, target),
  );
  return canTakeOver ? withPeers(attempt, target, "replace") : plainly("conflict");
}

export function canPlace(attempt: Attempt, target: Folder): Judgement {
  const { candidate, edge } = attempt;
  const targetsNeed = target.edges.get(edge.name);
  if (targetsNeed?.isPeer && !target.isTop) return plainly("conflict");
  const current = target.children.get(edge.name);
  if (current) return againstNamesake(attempt, target, current);
  if (targetsNeed && targetsNeed !== edge && !targetsNeed.accepts(candidate)) return plainly("conflict");
  // It would hide a namesake further up from the packages below `target`.
  const hidden = target === firstOf(attempt).edge.from ? undefined : target.resolve(edge.name);
  const breaksUser = hidden?.edgesIn.some(
    (user) => user.from.isWithin(target) && user.isValid && !user.accepts(candidate),
  );
  return breaksUser ? plainly("conflict") : withPeers(attempt, target, "add");
}
