// A made-up account of any size, a third of it scoped, whose reach has nothing to do with the order of its names.
import { aPackage, type PackageBuilder } from "../builders/package.ts";

export const SHARED_DEPENDENCY = "commonreed";

export interface LargeAccount {
  /** The account's own, and the dependency that they share. */
  builders: PackageBuilder[];
  /** Most downloaded first. */
  names: string[];
  weeklyTotal: number;
}

export function aLargeAccount(account: string, size: number): LargeAccount {
  const own = Array.from({ length: size }, (_, rank) => {
    const number = (rank * 7919 + 611) % 10_007;
    const name = rank % 3 === 0 ? `@${account}/part-${number}` : `${account}-tool-${number}`;
    const daily = Math.round(1_000_000 / (rank + 1));
    const builder = aPackage(name)
      .version("1.0.0", { license: "MIT", dependencies: { [SHARED_DEPENDENCY]: rank % 4 ? "^2" : "^1" } })
      .description(`Made-up package number ${number}`)
      .repo(`${account}/repo-${number}`, { openIssues: rank % 9 })
      .maintainer(account)
      .daily(daily);
    return { name, daily, builder };
  });
  const shared = aPackage(SHARED_DEPENDENCY).version("1.0.0").version("2.0.0").advisory("<2.0.0").daily(50);
  return {
    builders: [shared, ...own.map(({ builder }) => builder)],
    names: own.map(({ name }) => name),
    weeklyTotal: own.reduce((sum, { daily }) => sum + 7 * daily, 0),
  };
}
