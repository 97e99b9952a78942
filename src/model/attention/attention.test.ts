import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  anAdvisory,
  aRegistry,
  cardOf,
  judge,
  judgeOne,
  seriesOf,
  signal,
  steps,
} from "../../../test/builders/evidence.ts";
import { SEVERITIES } from "../package/advisory.ts";
import { blankEntry } from "../search/index-entry.ts";
import { changesBetween } from "./changes.ts";
import { attentionScore } from "./judge.ts";
import { ACCOUNT_SORTS, arrange, needingAttention } from "./order.ts";
import { REASON_KINDS } from "./reasons.ts";
import { stateOf } from "./snapshot.ts";
import { tasksOf, taskText } from "./tasks.ts";
import { totalsOf } from "./totals.ts";

const forAll = (...args) => fc.assert(fc.property(...args), { seed: 1 });

const REPOSITORIES = {
  busy: { openIssues: 100 },
  quiet: { openIssues: 0 },
  archived: { openIssues: 100, archived: true },
};
const WAITING = { number: 1, title: "Help", opened: "2026-01-01T00:00:00Z", votes: 0, answered: false };
const DEPENDENCY = { package: "reed", version: "1.0.0", latest: "2.0.0", lag: null, deprecated: null };
const HIJACK = { version: "1.0.0", published: "2026-06-16T00:00:00Z", lostProvenance: true };

/** An account: for each package its counts, its evidence if it has any, its repository and its snoozes. */
const accounts = fc.array(
  fc.record({
    before: fc.nat(500),
    after: fc.nat(500),
    read: fc.boolean(),
    setAside: fc.constantFrom(null, null, "deprecated"),
    repository: fc.constantFrom("busy", "quiet", "archived", "unread"),
    kinds: fc.subarray(["unexpected-release", "advisory", "deprecated-dependency", "outdated-dependency"]),
    snoozed: fc.subarray([...REASON_KINDS]),
  }),
  { maxLength: 8 },
);

function factsOf({ before, after, read, setAside, repository, kinds, snoozed }, index) {
  const has = (kind) => kinds.includes(kind);
  const registry = aRegistry({
    setAside,
    repository: { host: "github", root: `https://github.com/o/${repository}` },
    releases: signal(has("unexpected-release") ? [HIJACK] : []),
    advisories: signal(has("advisory") ? [{ advisory: anAdvisory("1"), carriers: [] }] : []),
    dependencies: signal([
      {
        ...DEPENDENCY,
        deprecated: has("deprecated-dependency") && "Gone",
        lag: has("outdated-dependency") && "major",
      },
    ]),
  });
  return {
    name: `fern-${index}`,
    series: steps(before, after),
    registry: read ? registry : undefined,
    repository: REPOSITORIES[repository],
    tracker: { threads: [WAITING], complete: true },
    snoozes: snoozed.map((kind) => ({ kind, until: "2027-01-01", items: null })),
  };
}

const judged = (account) => judge(account.map(factsOf));
const snapshotOf = (account) => ({ day: "2026-06-17", packages: judged(account).map(stateOf) });

describe("a score", () => {
  it("is zero without a reason, and never falls with more downloads or more reasons", () => {
    const reasons = fc.array(fc.integer({ min: 1, max: 60 }).map((halves) => ({ weight: halves / 2 })));
    forAll(fc.nat(), fc.nat(), reasons, (month, more, list) => {
      const score = attentionScore(month, list);
      expect(score > 0).toBe(list.length > 0);
      expect(attentionScore(month + more, list)).toBeGreaterThanOrEqual(score);
      expect(attentionScore(month, [...list, { weight: 1 }])).toBeGreaterThan(score);
      expect(attentionScore(null, list)).toBe(attentionScore(0, list));
    });
  });

  it("rises with every further advisory, or stays, wherever it lies", () => {
    const advisory = fc.record({ severity: fc.constantFrom(...SEVERITIES), own: fc.boolean() });
    const scoreOf = (all) => {
      const exposures = all.map(({ severity, own }, index) => ({
        advisory: anAdvisory(`${index}`, { severity }),
        name: "reed",
        carriers: own ? [] : [{ name: "reed" }],
      }));
      return judgeOne({ registry: aRegistry({ advisories: signal(exposures) }) }).score;
    };
    forAll(fc.array(advisory), advisory, (some, another) => {
      expect(scoreOf([...some, another])).toBeGreaterThanOrEqual(Math.max(scoreOf(some), scoreOf([another])));
    });
  });
});

describe("an account's verdicts", () => {
  it("do not depend on the order of its packages", () => {
    forAll(accounts, (account) => {
      expect(judge(account.map(factsOf).reverse())).toEqual(judged(account));
    });
  });

  it("score what is neither snoozed nor set aside, and call nothing unread clean", () => {
    forAll(accounts, (account) => {
      for (const { name, downloads, attention } of judged(account)) {
        const { read, setAside, repository, kinds, snoozed } = account[name.slice(5)];
        expect(attention !== null).toBe(read);
        if (!read) continue;
        const isAside = setAside !== null || repository === "archived";
        const counted = attention.reasons
          .map(({ kind }) => kind)
          .filter((kind) => !["falling", "unanswered"].includes(kind));
        expect(counted).toEqual(
          kinds.filter((kind) => !snoozed.includes(kind) && (!isAside || kind === "unexpected-release")),
        );
        expect(attention.score).toBe(attentionScore(downloads.month, attention.reasons));
        expect(attention.unchecked).toEqual(repository === "unread" && !isAside ? ["unanswered"] : []);
      }
    });
  });

  it("hold a shared repository's waiting issues exactly once", () => {
    forAll(accounts, (account) => {
      const held = snapshotOf(account).packages.flatMap(({ items }) =>
        items.filter(({ kind }) => kind === "unanswered"),
      );
      const isLive = ({ read, setAside, repository }) => read && !setAside && repository === "busy";
      expect(held).toHaveLength(Number(account.some(isLive)));
    });
  });

  it("lose no package in any sort, and lead with unexpected releases, then by score", () => {
    forAll(accounts, fc.constantFrom(...ACCOUNT_SORTS), (account, sort) => {
      const all = judged(account);
      expect(new Set(arrange(all, { sort }))).toEqual(new Set(all));
      expect(arrange(all.toReversed(), { sort })).toEqual(arrange(all, { sort }));
      const pressing = needingAttention(all);
      expect(arrange(all, {}).slice(0, pressing.length)).toEqual(pressing);
      const ranks = pressing.map(
        ({ attention }) => attention.score + (attention.reasons[0].kind === "unexpected-release" ? 1e6 : 0),
      );
      expect(ranks).toEqual(ranks.toSorted((a, b) => b - a));
    });
  });

  it("give tasks that cover exactly the packages that need attention", () => {
    forAll(accounts, (account) => {
      const all = judged(account);
      expect(new Set(tasksOf(all).flatMap(({ packages }) => packages))).toEqual(
        new Set(needingAttention(all).map(({ name }) => name)),
      );
    });
  });

  it("show no change between equal weeks, whatever is snoozed", () => {
    forAll(accounts, (account) => {
      const awake = account.map((each) => ({ ...each, snoozed: [] }));
      expect(changesBetween(snapshotOf(awake), snapshotOf(account))).toEqual([]);
    });
  });
});

it("gathers one bump from an advisory and an outdated range, to the version that clears both", () => {
  const carriers = [{ name: "reed", version: "1.0.0", fixedIn: "1.4.0" }];
  const exposed = aRegistry({
    advisories: signal([{ advisory: anAdvisory("1"), name: "reed", version: "1.0.0", carriers }]),
  });
  const behind = aRegistry({ dependencies: signal([{ ...DEPENDENCY, lag: "major" }]) });
  const tasks = tasksOf(
    judge([
      { name: "alder", registry: exposed },
      { name: "birch", registry: behind },
    ]),
  );
  expect(tasks.map(taskText)).toEqual(["Bump reed: clears 2 packages, 60K downloads a month"]);
  expect(tasks[0]).toMatchObject({ kind: "advisory", action: { label: "Bump reed to 2.0.0" } });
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

  it("count the packages whose own figures end later", () => {
    const year = Array(364).fill(10);
    expect(totalsFor([seriesOf(year), seriesOf(year, "2026-06-18")]).ahead).toBe(1);
    expect(totalsFor([seriesOf(year), seriesOf(year)]).ahead).toBe(0);
  });
});
