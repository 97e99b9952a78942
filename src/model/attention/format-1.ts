// Store format 1 kept verdicts, not evidence. They are shown until a refresh brings the evidence.
import type { Repository } from "../package/repository.ts";
import type { Coverage, RegistryEvidence, SetAside } from "./evidence.ts";
import type { Reason, ReasonKind } from "./reasons.ts";
import type { Action } from "./rule.ts";

/** `items` are ids, and there are none for a kind that can hold only one. */
export interface Format1Reason {
  kind: ReasonKind;
  text: string;
  items: string[];
}

export interface Format1Verdict {
  version: string | null;
  setAside: SetAside | null;
  repository: Repository | null;
  hasOlderMajor: boolean;
  reasons: (Format1Reason & { weight: number; action: Action })[];
  unchecked: ReasonKind[];
}

const STORED_KINDS: ReasonKind[] = [
  "advisory",
  "deprecated-dependency",
  "outdated-dependency",
  "missing-metadata",
];

export const FORMAT_1_KINDS: ReasonKind[] = [...STORED_KINDS, "open-issues", "falling", "old-major"];

export const idsIn = ({ kind, items }: Format1Reason): string[] =>
  items.length > 0 ? [...new Set(items)] : [kind];

export function evidenceIn({
  version,
  setAside,
  repository,
  hasOlderMajor,
}: Format1Verdict): RegistryEvidence {
  return { version, setAside, repository, hasOlderMajor };
}

/** Nothing for a kind that the verdict did not hold. Its advisories never went below direct dependencies. */
export function standingReason(
  { reasons, unchecked }: Format1Verdict,
  kind: ReasonKind,
): { reason: Reason | null; coverage: Coverage } | undefined {
  if (!STORED_KINDS.includes(kind)) return undefined;
  const coverage = kind === "advisory" || unchecked.includes(kind) ? "stale" : "complete";
  const old = reasons.find((reason) => reason.kind === kind);
  if (!old) return { reason: null, coverage };
  const { text, weight, action } = old;
  const items = idsIn(old).map((id) => ({ id, text, weight, action }));
  return { reason: { kind, text, weight, action, items }, coverage };
}
