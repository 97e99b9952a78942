// Made-up packages that depend on each other at random, to hold our installs against npm's.
import fc from "fast-check";
import type { Fields } from "./fixture.ts";
import { aPackage, type PackageBuilder } from "./package.ts";

const LETTERS = [..."abcdefgh"];
const VERSIONS = ["1.0.0", "1.1.0", "2.0.0", "2.1.0"];
const RANGES = [
  "*",
  "^1.0.0",
  "^2.0.0",
  "1.0.0",
  "~1.1.0",
  "2.0.0",
  ">=1.1.0",
  "<2.1.0",
  "^1.0.0 || ^2.0.0",
  "latest",
];
const ODDITIES = [{ deprecated: "Made up." }, { engines: { node: ">=999" } }];

/** Each name starts with `w<seed>-`, so that many worlds can share a registry. */
export function randomWorld(
  seed: number,
  { peerShare = 0.25 } = {},
): { packages: PackageBuilder[]; dependencies: Fields } {
  const draws = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 600 });
  const chance = (): number => (draws.pop() ?? 0) / 10_000;
  const oneOf = <T>(items: T[]): T => items[Math.floor(chance() * items.length)];
  const names = LETTERS.map((letter) => `w${seed}-${letter}`);

  function manifestOf(own: string): Fields {
    const manifest: Fields = { ...(chance() < 0.15 && oneOf(ODDITIES)) };
    for (const name of new Set(
      Array.from({ length: oneOf([0, 1, 2, 2, 3]) }, () => oneOf(names.filter((each) => each !== own))),
    )) {
      const field =
        chance() < peerShare ? "peerDependencies" : chance() < 0.1 ? "optionalDependencies" : "dependencies";
      manifest[field] = { ...manifest[field], [name]: oneOf(RANGES) };
      if (field === "peerDependencies" && chance() < 0.25)
        manifest.peerDependenciesMeta = { ...manifest.peerDependenciesMeta, [name]: { optional: true } };
    }
    return manifest;
  }

  return {
    packages: names.map((name) =>
      VERSIONS.reduce((builder, version) => builder.version(version, manifestOf(name)), aPackage(name)),
    ),
    dependencies: Object.fromEntries([0, 1, 2].map(() => [oneOf(names), oneOf(RANGES)])),
  };
}
