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

// As in npm: a tag is any URL-safe word that does not look like a folder or a tarball.
const TAG = /^(?!\.)(?!.*\.(?:tgz|tar|tar\.gz)$)[\w.!~*'()-]+$/i;

export function parseDependency(name: string, spec: string): Dependency {
  const [target, wanted] = /^npm:/i.test(spec) ? splitSpec(spec.slice(4)) : [name, spec.trim()];
  const range = wanted || "*";
  const fromRegistry = isPackageName(target) && (validRange(range, true) !== null || TAG.test(range));
  return fromRegistry ? { name, spec, package: target, range } : { name, spec, package: null, range: null };
}
