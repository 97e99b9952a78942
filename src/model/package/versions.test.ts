import fc from "fast-check";
import semver from "semver";
import { describe, expect, it } from "vitest";
import {
  groupByMajor,
  isAffected,
  lagBehind,
  lineOf,
  pickRelease,
  satisfies,
  sortByVersion,
} from "./versions.ts";

const aVersion = fc
  .tuple(fc.nat(2), fc.nat(11), fc.nat(2), fc.constantFrom("", "", "-rc.2", "-rc.10"))
  .map(([major, minor, patch, pre]) => `${major}.${minor}.${patch}${pre}`);
const aRange = fc.tuple(fc.constantFrom("", "^", "~", ">=", "<"), aVersion).map((parts) => parts.join(""));

const releasesOf = (versions, deprecated = []) =>
  sortByVersion(
    versions.map((version) => ({ version, deprecated: deprecated.includes(version) ? "Old" : null })),
  );
const sorted = (versions) => releasesOf(versions).map(({ version }) => version);

describe("order", () => {
  it("is semver's precedence", () => {
    fc.assert(
      fc.property(fc.uniqueArray(aVersion), (versions) => {
        expect(sorted(versions)).toEqual(semver.rsort([...versions]));
      }),
    );
  });

  it("takes old spellings and non-versions, and does not depend on the order given", () => {
    const expected = ["2.0.0", "1.10.1+b7", "1.10.1", "v1.9.0", "1.9.0", "0.3.0beta", "next", "1.0"];
    fc.assert(
      fc.property(fc.shuffledSubarray(expected, { minLength: expected.length }), (versions) => {
        expect(sorted(versions)).toEqual(expected);
      }),
    );
  });

  it("groups every release once, under its major", () => {
    const odd = fc.constantFrom("01.2.3", "v2.0.0", "0.3.0beta", "next");
    fc.assert(
      fc.property(fc.uniqueArray(fc.oneof(aVersion, odd)), (versions) => {
        const groups = groupByMajor(releasesOf(versions));
        expect(groups.flatMap(([line, all]) => all.map(({ version }) => [line, version]))).toEqual(
          sorted(versions).map((version) => [lineOf(version), version]),
        );
      }),
    );
  });
});

describe("picking a release", () => {
  it("gives the highest that fits a range", () => {
    fc.assert(
      fc.property(fc.uniqueArray(aVersion, { size: "medium" }), aRange, (versions, range) => {
        expect(pickRelease(releasesOf(versions), [], range)?.version ?? null).toBe(
          semver.maxSatisfying(versions, range),
        );
      }),
    );
  });

  const releases = releasesOf(
    ["1.0.0", "1.1.0", "2.0.0", "2.1.0", "3.0.0-rc.1", "0.9.0"],
    ["1.1.0", "0.9.0"],
  );
  const tags = Object.entries({ latest: "2.0.0", next: "3.0.0-rc.1", "3x": "1.0.0", gone: "9.0.0" });

  it.each([
    ["^2", "2.0.0"],
    ["*", "2.0.0"],
    [">2.0.0", "2.1.0"],
    ["1", "1.0.0"],
    ["1.1.0", "1.1.0"],
    ["v1.1.0", "1.1.0"],
    ["<1", "0.9.0"],
    ["next", "3.0.0-rc.1"],
    ["3x", "1.0.0"],
    ["3", null],
    ["gone", null],
    ["constructor", null],
  ])("prefers latest and avoids deprecated ones: %s is %s", (wanted, version) => {
    expect(pickRelease(releases, tags, wanted)?.version ?? null).toBe(version);
  });

  it("takes a prerelease for * when that is the latest", () => {
    expect(pickRelease(releases, [["latest", "3.0.0-rc.1"]], "*").version).toBe("3.0.0-rc.1");
  });
});

it("counts a prerelease as affected by a range that would not install it", () => {
  expect([isAffected("1.5.0-rc.1", "<2"), satisfies("1.5.0-rc.1", "<2")]).toEqual([true, false]);
  expect([isAffected("1.0.0", "no range"), isAffected("no version", "*")]).toEqual([false, false]);
});

it.each([
  ["1.2.3", "2.0.0", "major"],
  ["0.2.3", "0.3.0", "major"],
  ["0.0.1", "0.0.2", "major"],
  ["0.2.3", "0.2.4", "patch"],
  ["1.2.3", "1.3.0", "minor"],
  ["1.2.3", "1.2.4", "patch"],
  ["1.2.3-rc.1", "1.2.3", "patch"],
  ["1.2.3", "1.2.3", null],
  ["2.0.0-rc.1", "1.2.3", null],
  ["next", "1.2.3", null],
])("puts %s behind %s by %s", (version, latest, lag) => {
  expect(lagBehind(version, latest)).toBe(lag);
});
