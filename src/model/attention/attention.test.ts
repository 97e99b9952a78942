import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addDays } from "../day.ts";
import { growthOf } from "../downloads/growth.ts";
import { SEVERITIES } from "../package/advisory.ts";
import { blankEntry, withCounts } from "../search/index-entry.ts";
import { changesBetween, stateOf } from "./changes.ts";
import { attentionScore, judgePackages } from "./judge.ts";
import { ACCOUNT_SORTS, arrange, needingAttention } from "./order.ts";
import { advisoryReason, fallingReason, oldMajorReason, REASON_KINDS } from "./reasons.ts";
import { totalsOf } from "./totals.ts";

const seriesOf = (counts, end = "2026-06-16") => ({ start: addDays(end, 1 - counts.length), counts });
const steps = (before, after) => seriesOf([...Array(28).fill(before), ...Array(28).fill(after)]);
const cardOf = (name, series) => ({ ...withCounts(blankEntry(name), series, 0), counts: "counted" });
const aReason = (kind, weight = 1, items = []) => ({ kind, weight, items, text: kind, action: null });

const REPOSITORIES = {
  busy: { openIssues: 100 },
  quiet: { openIssues: 0 },
  archived: { openIssues: 100, archived: true },
};
const STORED_KINDS = ["advisory", "deprecated-dependency", "outdated-dependency", "missing-metadata"];

/** An account: for each package its counts, its stored verdict if it has one, its repository and its snoozes. */
const accounts = fc.array(
  fc.record({
    before: fc.nat(500),
    after: fc.nat(500),
    read: fc.boolean(),
    setAside: fc.constantFrom(null, null, "deprecated"),
    repository: fc.constantFrom("busy", "quiet", "archived", "unread"),
    kinds: fc.subarray(STORED_KINDS),
    snoozed: fc.subarray([...REASON_KINDS]),
  }),
  { maxLength: 8 },
);

function judge(account, order = (cards) => cards) {
  const named = new Map(account.map((each, index) => [`fern-${index}`, each]));
  const mapEach = (read) => new Map([...named].map(([name, each]) => [name, read(each)]));
  const series = mapEach(({ before, after }) => steps(before, after));
  return judgePackages(order([...series].map((pair) => cardOf(...pair))), {
    series,
    health: mapEach(({ read, setAside, repository, kinds }) =>
      read
        ? {
            version: "1.0.0",
            setAside,
            repository: setAside ? null : { host: "github", root: `https://github.com/o/${repository}` },
            hasOlderMajor: false,
            reasons: kinds.map((kind) => aReason(kind, kind.length / 4)),
            unchecked: [],
          }
        : undefined,
    ),
    repositoryOf: (name) => REPOSITORIES[named.get(name).repository],
    versionCounts: new Map(),
    registryGrowth: () => 0,
    isSnoozed: (name, kind) => named.get(name).snoozed.includes(kind),
  });
}

const forAll = (...args) => fc.assert(fc.property(...args), { seed: 1 });

describe("a score", () => {
  it("is zero without a reason, and never falls with more downloads or more reasons", () => {
    const reasons = fc.array(
      fc.integer({ min: 1, max: 60 }).map((halves) => aReason("advisory", halves / 2)),
    );
    forAll(fc.nat(), fc.nat(), reasons, (month, more, list) => {
      const score = attentionScore(month, list);
      expect(score > 0).toBe(list.length > 0);
      expect(attentionScore(month + more, list)).toBeGreaterThanOrEqual(score);
      expect(attentionScore(month, [...list, aReason("falling")])).toBeGreaterThan(score);
      expect(attentionScore(null, list)).toBe(attentionScore(0, list));
    });
  });

  it("rises with every further advisory, or stays, wherever it lies", () => {
    const advisory = fc.record({ severity: fc.constantFrom(...SEVERITIES), own: fc.boolean() });
    const weightOf = (all) =>
      advisoryReason(
        "fern",
        all.filter(({ own }) => own),
        [{ advisories: all.filter(({ own }) => !own) }],
      )?.weight ?? 0;
    forAll(fc.array(advisory), advisory, (some, another) => {
      expect(weightOf([...some, another])).toBeGreaterThanOrEqual(
        Math.max(weightOf(some), weightOf([another])),
      );
    });
  });
});

describe("an account's verdicts", () => {
  it("do not depend on the order of its packages", () => {
    forAll(accounts, (account) => {
      expect(judge(account, (cards) => cards.reverse())).toEqual(judge(account));
    });
  });

  it("score what is neither snoozed nor set aside, and call nothing unread clean", () => {
    forAll(accounts, (account) => {
      for (const { name, downloads, attention } of judge(account)) {
        const { read, setAside, repository, kinds, snoozed } = account[name.slice(5)];
        if (!read) expect(attention).toBeNull();
        else if (setAside || repository === "archived")
          expect(attention).toMatchObject({ score: 0, reasons: [], setAside: setAside ?? "archived" });
        else {
          const counted = attention.reasons.map(({ kind }) => kind);
          expect(STORED_KINDS.filter((kind) => counted.includes(kind))).toEqual(
            kinds.filter((kind) => !snoozed.includes(kind)),
          );
          expect(attention.score).toBe(attentionScore(downloads.month, attention.reasons));
          expect(attention.unchecked).toEqual(repository === "unread" ? ["open-issues"] : []);
        }
      }
    });
  });

  it("hold a shared repository's open issues exactly once", () => {
    forAll(accounts, (account) => {
      const holders = judge(account)
        .flatMap((each) => stateOf(each).reasons ?? [])
        .filter(({ kind }) => kind === "open-issues");
      const isLive = ({ read, setAside, repository }) => read && !setAside && repository === "busy";
      expect(holders).toHaveLength(Number(account.some(isLive)));
    });
  });

  it("lose no package in any sort, and lead with those that need attention", () => {
    forAll(accounts, fc.constantFrom(...ACCOUNT_SORTS), (account, sort) => {
      const judged = judge(account);
      expect(new Set(arrange(judged, { sort }))).toEqual(new Set(judged));
      expect(arrange(judged.toReversed(), { sort })).toEqual(arrange(judged, { sort }));
      const pressing = needingAttention(judged);
      expect(arrange(judged, {}).slice(0, pressing.length)).toEqual(pressing);
      const scores = pressing.map(({ attention }) => attention.score);
      expect(scores).toEqual(scores.toSorted((a, b) => b - a));
    });
  });
});

it.each([
  ["a quarter, in a steady registry", 100, 75, 0, true],
  ["less than a quarter", 100, 76, 0, false],
  ["a fifth, while the registry grew a tenth", 100, 80, 0.1, true],
  ["as much as the registry", 100, 60, -0.4, false],
  ["nothing, while the registry doubled", 100, 100, 1, false],
  ["everything, from under 1,000 in four weeks", 35, 0, 0, false],
  ["everything, from over 1,000", 36, 0, 0, true],
])("judges a fall of %s", (_, before, after, registry, isFall) => {
  const series = steps(before, after);
  expect(fallingReason("fern", series, growthOf(series, 28), registry) !== null).toBe(isFall);
});

it.each([
  [{ "1.9.0": 51, "2.0.0": 49 }, true],
  [{ "1.9.0": 50, "2.0.0": 50 }, false],
  [{ "0.9.0": 30, "1.9.0": 30, "2.0.0": 40 }, true],
  [{ "1.9.0": 40, "2.0.0": 10, "3.0.0-rc.1": 50 }, false],
  [{}, false],
])("finds most users on an old major in %j: %s", (counts, isBehind) => {
  expect(oldMajorReason("fern", "2.0.0", Object.entries(counts)) !== null).toBe(isBehind);
});

describe("totals", () => {
  const totalsFor = (all, more = []) => {
    const series = new Map(all.map((each, index) => [`fern-${index}`, each]));
    return totalsOf([...[...series].map((pair) => cardOf(...pair)), ...more], series);
  };

  it("are the sum of the cards", () => {
    const counts = fc.array(fc.nat(1e6), { minLength: 56, maxLength: 56 }).map((list) => seriesOf(list));
    forAll(fc.array(counts, { minLength: 1, maxLength: 5 }), (all) => {
      const sum = (period) => all.reduce((total, each) => total + cardOf("", each).downloads[period], 0);
      expect(totalsFor(all).downloads).toEqual({
        week: sum("week"),
        month: sum("month"),
        through: "2026-06-16",
      });
    });
  });

  it("show no dip while a new day reaches the packages one by one", () => {
    const year = Array(364).fill(10);
    const { downloads, growth, series } = totalsFor([seriesOf(year), seriesOf(year, "2026-06-17")]);
    expect([downloads, growth]).toEqual([{ week: 140, month: 600, through: "2026-06-16" }, 0]);
    expect(new Set(series.counts)).toEqual(new Set([20]));
  });

  it("lack a package that could not be counted, and not one that is too new", () => {
    const absent = ["unavailable", "pending", "uncounted"].map((counts) => ({
      ...blankEntry(counts),
      counts,
    }));
    expect(totalsFor([steps(1, 1)], absent)).toMatchObject({ uncounted: 2, downloads: { week: 7 } });
    expect(totalsFor([], absent).downloads).toBeNull();
  });
});

describe("changes", () => {
  const state = (fields, name = "fern") => ({
    name,
    week: 0,
    month: 0,
    reasons: [],
    unchecked: [],
    ...fields,
  });
  const typesOf = (before, now) => changesBetween([state(before)], [state(now)]).map(({ type }) => type);
  const withReason = (kind, ...items) => ({ reasons: [aReason(kind, 1, items)] });

  it("are none between equal weeks, whatever is snoozed", () => {
    forAll(accounts, (account) => {
      const awake = account.map((each) => ({ ...each, snoozed: [] }));
      expect(changesBetween(judge(awake).map(stateOf), judge(account).map(stateOf))).toEqual([]);
    });
  });

  it.each([
    ["a second advisory", withReason("advisory", "1"), withReason("advisory", "1", "2"), ["new"]],
    ["one advisory fewer", withReason("advisory", "1", "2"), withReason("advisory", "1"), []],
    ["a reason that is gone", withReason("falling"), {}, ["cleared"]],
    ["a reason that could not be checked", withReason("falling"), { unchecked: ["falling"] }, []],
    ["a first reading", { unchecked: ["old-major"] }, withReason("old-major"), []],
    ["a first reading of an advisory", { unchecked: ["advisory"] }, withReason("advisory", "1"), ["new"]],
    ["a package set aside", withReason("falling"), { reasons: null }, []],
    ["a power of ten", { month: 999 }, { month: 1000 }, ["milestone"]],
    ["a small power of ten", { month: 99 }, { month: 100 }, []],
    ["a first count", { month: null }, { month: 5000 }, []],
    ["a move of a tenth and 50", { week: 500 }, { week: 450 }, ["mover"]],
    ["a move under a tenth", { week: 5000 }, { week: 5499 }, []],
    ["a move under 50", { week: 10 }, { week: 59 }, []],
  ])("read %s", (_, before, now, types) => {
    expect(typesOf(before, now)).toEqual(types);
  });

  it("name the three biggest movers", () => {
    const weeks = (list) => list.map((week, index) => state({ week }, `fern-${index}`));
    const changes = changesBetween(weeks([1000, 1000, 1000, 1000]), weeks([1200, 100, 3000, 1500]));
    expect(changes.map(({ name }) => name)).toEqual(["fern-2", "fern-1", "fern-3"]);
  });

  it("are none when a monorepo's open issues pass to another of its packages", () => {
    const issues = withReason("open-issues", "o/grove");
    expect(changesBetween([state(issues), state({}, "moss")], [state({}), state(issues, "moss")])).toEqual(
      [],
    );
  });
});
