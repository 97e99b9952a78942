// Whether one range of versions shuts out anything that another let in.
import Range from "semver/classes/range.js";
import { sortByVersion } from "../package/versions.ts";

function parseRange(text: string): Range | null {
  try {
    return new Range(text, { loose: true });
  } catch {
    return null;
  }
}

export const isRange = (text: string): boolean => parseRange(text) !== null;

/**
 * The lowest version that `before` allows and `after` does not, or `null`. A range can change its answer only
 * at one of its bounds, so those are all that is tried. `semver.subset` misjudges `>=14` within `^14 || >=15`.
 */
export function firstDropped(before: string, after: string): string | null {
  const [old, current] = [parseRange(before), parseRange(after)];
  if (!old || !current) return null;
  const bounds = [...old.set, ...current.set]
    .flat()
    .flatMap(({ value, semver: { major, minor, patch } }) =>
      value ? [`${major}.${minor}.${patch}`, `${major}.${minor}.${patch + 1}`] : [],
    );
  const dropped = ["0.0.0", ...bounds].filter((version) => old.test(version) && !current.test(version));
  return sortByVersion(dropped.map((version) => ({ version }))).at(-1)?.version ?? null;
}
