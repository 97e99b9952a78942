import { describe, expect, it } from "vitest";
import { changesBetween, foldChanges } from "./changes.ts";
import { REASON_KINDS } from "./reasons.ts";
import { toAccountState } from "./snapshot.ts";

const READ = Object.fromEntries(REASON_KINDS.map((kind) => [kind, "complete"]));

const state = (fields, name = "fern") => ({
  name,
  week: 0,
  month: 0,
  standing: "judged",
  items: [],
  coverage: READ,
  ...fields,
});
const account = (...packages) => ({ day: "2026-06-17", packages });
const item = (kind, id, fields = {}) => ({ kind, id, text: id, weight: 1, ...fields });
const having = (kind, ...ids) => ({ items: ids.map((id) => item(kind, id)) });
const read = (kind, coverage) => ({ coverage: { ...READ, [kind]: coverage } });
const linesOf = (changes) => changes.map(({ type, item }) => (item ? `${type} ${item}` : type));

it.each([
  ["a second advisory", having("advisory", "1"), having("advisory", "1", "2"), ["new 2"]],
  ["one advisory fewer", having("advisory", "1", "2"), having("advisory", "1"), ["cleared 2"]],
  [
    "an advisory under another id",
    having("advisory", "1"),
    { items: [item("advisory", "G", { aliases: ["1"] })] },
    [],
  ],
  [
    "a fix where not everything can be read",
    having("advisory", "1"),
    read("advisory", "partial"),
    ["cleared 1"],
  ],
  ["a source that failed", having("advisory", "1"), read("advisory", "stale"), ["unchecked"]],
  ["a source that never answered", read("falling", undefined), read("falling", undefined), []],
  ["a first reading", read("packaging", undefined), having("packaging", "a"), []],
  ["an advisory that an outage hid", read("advisory", "stale"), having("advisory", "1"), ["new 1"]],
  [
    "a release that is no longer recent",
    { items: [item("unexpected-release", "1", { lapses: "2026-06-17" })] },
    {},
    [],
  ],
  [
    "a release that was taken back",
    { items: [item("unexpected-release", "1", { lapses: "2026-06-18" })] },
    {},
    ["cleared 1"],
  ],
  ["a package set aside", having("falling", "a"), { standing: "deprecated", coverage: {} }, ["set-aside"]],
  ["a package that stays aside", { standing: "archived" }, { standing: "archived" }, []],
  ["a power of ten", { month: 999 }, { month: 1000 }, ["milestone"]],
  ["a small power of ten", { month: 99 }, { month: 100 }, []],
  ["a first count", { month: null }, { month: 5000 }, []],
  ["a move of a tenth and 50", { week: 500 }, { week: 450 }, ["mover"]],
  ["a move under a tenth", { week: 5000 }, { week: 5499 }, []],
  ["a move under 50", { week: 10 }, { week: 59 }, []],
])("reads %s", (_, before, now, lines) => {
  expect(linesOf(changesBetween(account(state(before)), account(state(now))))).toEqual(lines);
});

it("names the three biggest movers", () => {
  const weeks = (list) => account(...list.map((week, index) => state({ week }, `fern-${index}`)));
  const changes = changesBetween(weeks([1000, 1000, 1000, 1000]), weeks([1200, 100, 3000, 1500]));
  expect(changes.map(({ name }) => name)).toEqual(["fern-2", "fern-1", "fern-3"]);
});

it("finds none when a monorepo's waiting issues pass to another of its packages", () => {
  const issues = having("unanswered", "o/grove#1");
  expect(
    changesBetween(account(state(issues), state({}, "moss")), account(state({}), state(issues, "moss"))),
  ).toEqual([]);
});

it("puts the worst first, and folds what reads the same", () => {
  const minor = (name) => state({ month: 1e9, ...having("outdated-dependency", "reed") }, name);
  const now = account(
    minor("alder"),
    minor("birch"),
    state({ items: [item("advisory", "grave", { weight: 30 })] }),
  );
  const before = account(...now.packages.map((each) => ({ ...each, items: [] })));
  expect(foldChanges(changesBetween(before, now))).toEqual([
    { type: "new", text: "grave", names: ["fern"] },
    { type: "new", text: "reed", names: ["alder", "birch"] },
  ]);
});

describe("against a snapshot of store format 1", () => {
  const reasons = [
    { kind: "advisory", text: "A high-severity advisory: Leak (and 1 more)", items: ["1", "2"] },
    { kind: "falling", text: "Downloads fell", items: [] },
    { kind: "open-issues", text: "9 open issues", items: ["o/fern"] },
  ];
  const old = toAccountState([{ name: "fern", week: 0, month: 0, reasons, unchecked: [] }]);
  const standing = [item("advisory", "1"), item("advisory", "2"), item("falling", "falling")];
  const since = (items) => changesBetween(old, account(state({ items })));

  it("takes neither a new rule nor a deeper reading for news", () => {
    expect(since([...standing, item("packaging", "a"), item("advisory", "3", { indirect: true })])).toEqual(
      [],
    );
  });

  it("still tells what came and went", () => {
    expect(since([item("advisory", "3")]).map(({ type, text }) => `${type} ${text}`)).toEqual([
      "new 3",
      "cleared A high-severity advisory: Leak",
      "cleared Advisory: 2",
      "cleared Downloads fell",
    ]);
  });
});
