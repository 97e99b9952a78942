// A project's own rules: the findings that it has accepted for a while, and the licences that it allows.
import type { Day } from "../day.ts";
import { satisfies } from "../package/versions.ts";
import type { ProblemKind } from "./problem.ts";

export interface IgnoreRule {
  /** An advisory's id, or any of its aliases. */
  id: string | null;
  /** A name, which may end in `*`. */
  name: string | null;
  range: string | null;
  /** `unchecked` covers what could not be judged. */
  kind: ProblemKind | "unchecked" | null;
  reason: string;
  /** The last day on which it holds. */
  expires: Day;
}

export interface Rules {
  ignore: IgnoreRule[];
  /** SPDX licences, or `null` when any will do. */
  licenses: string[] | null;
  omitDev: boolean;
}

export const NO_RULES: Rules = { ignore: [], licenses: null, omitDev: false };

interface Finding {
  kind: ProblemKind | "unchecked";
  name: string;
  version?: string;
  ids?: readonly string[];
}

const hasName = (pattern: string, name: string): boolean =>
  pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : pattern === name;

/** A rule that names only a package covers neither its malware nor a failure to check it: those must be named. */
export function covers(rule: IgnoreRule, { kind, name, version = "", ids = [] }: Finding): boolean {
  const isSweeping = rule.id === null && rule.kind === null;
  return (
    (isSweeping ? kind !== "malware" && kind !== "unchecked" : (rule.kind ?? kind) === kind) &&
    (rule.id === null || ids.some((id) => id.toLowerCase() === rule.id?.toLowerCase())) &&
    (rule.name === null || hasName(rule.name, name)) &&
    (rule.range === null || satisfies(version, rule.range))
  );
}

export const ruleSubject = ({ id, kind, name, range }: IgnoreRule): string =>
  [id ?? kind, name && name + (range ? `@${range}` : "")].filter(Boolean).join(" in ");
