// What an entry of a `dependencies` map really installs.
import validRange from "semver/ranges/valid.js";
import { isPackageName, type PackageName, splitSpec } from "./names.ts";

export const DEPENDENCY_KINDS = ["prod", "optional", "peer", "dev"] as const;
export type DependencyKind = (typeof DEPENDENCY_KINDS)[number];

export interface Dependency {
  name: string;
  spec: string;
  /** The registry package that is installed, following aliases. `null` for git, file, URL and workspace specs. */
  package: PackageName | null;
  /** The range or tag asked of `package`. */
  range: string | null;
}

// Ruled out first, as in npm: a loose range would find a version inside some of these.
const NOT_FROM_REGISTRY = /^\.|[/\\:]|\.(?:tgz|tar|tar\.gz)$/i;
const TAG = /^[\w.!~*'()-]+$/;
// Parsing takes seconds for each megabyte.
const LONGEST_RANGE = 2000;

const isRangeOrTag = (text: string): boolean =>
  text.length <= LONGEST_RANGE &&
  !NOT_FROM_REGISTRY.test(text) &&
  (validRange(text, true) !== null || TAG.test(text));

export function parseDependency(name: string, spec: string): Dependency {
  const [target, wanted] = /^npm:/i.test(spec) ? splitSpec(spec.slice(4)) : [name, spec.trim()];
  const range = wanted || "*";
  const fromRegistry = isPackageName(target) && isRangeOrTag(range);
  return fromRegistry ? { name, spec, package: target, range } : { name, spec, package: null, range: null };
}
