import { expect, it } from "vitest";
import { lockChanges } from "./lock-changes.ts";

const entry = (version: string, more = {}) =>
  ({
    source: "registry",
    id: `a@${version}`,
    name: "a",
    version,
    hosts: [],
    integrity: null,
    ...more,
  }) as never;
const moves = (before: never[], after: never[]) =>
  lockChanges(before, after).map(({ from, to }) => `${from?.version} ${to?.version}`);

it("pairs versions within their majors first", () => {
  expect(
    moves([entry("1.0.0"), entry("2.0.0"), entry("5.0.0")], [entry("3.0.0"), entry("2.1.0"), entry("5.0.0")]),
  ).toEqual(["1.0.0 3.0.0", "2.0.0 2.1.0"]);
});

it("takes a second version beside one that stays for a move from it, so that its code is reviewed", () => {
  expect(moves([entry("1.0.0")], [entry("1.0.0"), entry("1.0.1")])).toEqual(["1.0.0 1.0.1"]);
});

it("sees the same version with other bytes or from another host, but not a stronger checksum", () => {
  const locked = entry("1.0.0", { integrity: "sha1-a", hosts: ["one.example.test"] });
  const after = [{ integrity: "sha1-b" }, { hosts: ["two.example.test"] }, { integrity: "sha512-c" }];
  expect(after.map((more) => moves([locked], [entry("1.0.0", more)]).length)).toEqual([1, 1, 0]);
});
