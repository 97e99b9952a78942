// Forced versions: npm's and Bun's `overrides`, pnpm's `overrides` and Yarn's `resolutions`, in one shape.
import intersects from "semver/ranges/intersects.js";
import validRange from "semver/ranges/valid.js";
import { satisfies } from "../package/versions.ts";

export interface Selector {
  name: string;
  range: string | null;
}

export interface Override extends Selector {
  /** It applies only below this package: at any depth with `deep`, else to its own dependencies. */
  parent: (Selector & { deep: boolean }) | null;
  /** What is installed instead. pnpm's `-` removes the dependency. */
  spec: string;
}

interface Ancestor {
  name: string;
  version: string;
}

function overlaps(selector: string | null, range: string | null): boolean {
  if (selector === null || selector === range) return true;
  if (range === null || !validRange(selector, true) || !validRange(range, true)) return false;
  return intersects(selector, range, true);
}

function isBelow({ parent }: Override, ancestors: readonly Ancestor[]): boolean {
  if (!parent) return true;
  return (parent.deep ? ancestors : ancestors.slice(-1)).some(
    ({ name, version }) => name === parent.name && (!parent.range || satisfies(version, parent.range)),
  );
}

const specificity = ({ parent, range }: Override): number => (parent ? 2 : 0) + (range ? 1 : 0);

/** The most specific override of a request. `ancestors` run from a direct dependency down to the one that asks. */
export const overrideFor = (
  overrides: readonly Override[],
  wanted: Selector,
  ancestors: readonly Ancestor[],
): Override | undefined =>
  overrides
    .filter(
      (each) => each.name === wanted.name && overlaps(each.range, wanted.range) && isBelow(each, ancestors),
    )
    .sort((a, b) => specificity(b) - specificity(a))[0];
