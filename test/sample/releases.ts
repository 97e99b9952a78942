// A made-up release history that ends at a given version.
import { chanceFor } from "./chance.ts";

const upTo = (last: number): number[] => Array.from({ length: last + 1 }, (_, index) => index);

const majorOf = (version: string): number => Number.parseInt(version, 10);

/** Oldest first. */
export function versionsUpTo(name: string, latest: string): string[] {
  const chance = chanceFor(`${name} versions`);
  const [lastMajor, lastMinor, lastPatch] = latest.split(".").map(Number);
  const firstMajor = Math.min(lastMajor, 1);
  return upTo(lastMajor)
    .slice(firstMajor)
    .flatMap((major) =>
      upTo(
        major === lastMajor ? lastMinor : Math.floor(chance(major) * (major < lastMajor - 2 ? 2 : 6)),
      ).flatMap((minor) => {
        const isLast = major === lastMajor && minor === lastMinor;
        const patches = upTo(isLast ? lastPatch : Math.floor(chance(100 * major + minor + 50) * 3));
        return patches.map((patch) => `${major}.${minor}.${patch}`);
      }),
    )
    .filter((version) => version !== "0.0.0");
}

/** Days ago for each of `count` releases, unevenly spaced from `age` down to `idle`. */
export function releaseAges(name: string, count: number, age: number, idle: number): number[] {
  const chance = chanceFor(`${name} dates`);
  return upTo(count - 1).map((index) => {
    if (index === 0) return age;
    if (index === count - 1) return idle;
    return age - ((age - idle) * (index + 0.9 * (chance(index) - 0.5))) / (count - 1);
  });
}

/** The newest major takes `adoption`, earlier ones most of what is left, and late versions lead in each. */
export function splitByVersion(versions: string[], adoption: number, week: number): Record<string, number> {
  const newestFirst = versions.toReversed();
  const majors = [...new Set(newestFirst.map(majorOf))];
  const weights = majors.flatMap((major, rank) => {
    const share = rank === 0 ? adoption : (1 - adoption) * 0.8 * 0.2 ** (rank - 1);
    return newestFirst.filter((each) => majorOf(each) === major).map((_, back) => share * 0.55 ** back);
  });
  const sum = weights.reduce((total, weight) => total + weight, 0);
  const counts = weights.map((weight) => Math.floor((week * weight) / sum));
  counts[0] += week - counts.reduce((total, count) => total + count, 0);
  return Object.fromEntries(
    newestFirst.map((version, index) => [version, counts[index]]).filter(([, n]) => n),
  );
}
