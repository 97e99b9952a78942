import { describe, expect, it } from "vitest";
import {
  aCommit,
  anAdvisory,
  aRegistry,
  aThread,
  judgeOne,
  signal,
  TODAY,
  WITH,
} from "../../../test/builders/evidence.ts";
import { REASON_KINDS, RULE_OF } from "./reasons.ts";
import { compatiblePredecessor, recentReleases } from "./releases.ts";

const kindsOf = (reasons) => reasons.map(({ kind }) => kind);
const reasonIn = (facts, today) => judgeOne(facts, today).reasons[0];

it("gives a finished package with nothing wrong no score, and leaves nothing unchecked", () => {
  expect(judgeOne({})).toMatchObject({ score: 0, reasons: [], context: [], unchecked: [] });
});

it.each(REASON_KINDS)("finds %s, and no other rule objects to its case", (kind) => {
  const { reasons, context, unchecked, score } = judgeOne(WITH[kind]());
  const isContext = RULE_OF[kind].role === "context";
  expect([kindsOf(reasons), kindsOf(context)]).toEqual(isContext ? [[], [kind]] : [[kind], []]);
  expect([score > 0, unchecked]).toEqual([!isContext, []]);
});

it("calls a kind unchecked, not clean, when stored evidence is from before its rule", () => {
  const { version, repository } = aRegistry();
  const { unchecked } = judgeOne({ registry: { version, repository, setAside: null }, code: undefined });
  expect(unchecked).toEqual(
    REASON_KINDS.filter(
      (kind) => !["unanswered", "unreleased", "open-issues", "falling", "old-major"].includes(kind),
    ),
  );
});

describe("an unexpected release", () => {
  const release = (version, day, fields = {}) => ({
    version,
    published: `2026-${day}T00:00:00.000Z`,
    publisher: "kim",
    provenance: false,
    installScripts: [],
    ...fields,
  });
  const judged = (...releases) =>
    judgeOne({ registry: aRegistry({ releases: recentReleases(releases, Date.parse(TODAY)) }) });
  const flagged = (...releases) =>
    judged(...releases).reasons.flatMap(({ items }) => items.map(({ id }) => id));
  const [script, stranger, attested] = [
    { installScripts: ["postinstall"] },
    { publisher: "lee" },
    { provenance: true },
  ];

  it("names each sign", () => {
    expect(
      judged(release("1.0.1", "06-16", { ...script, ...stranger }), release("1.0.0", "01-01", attested))
        .reasons,
    ).toMatchObject([
      {
        text: "Version 1.0.1 of 16 Jun 2026 comes from a first-time publisher (lee), has lost its provenance and has a new install script (postinstall)",
        action: { url: "/diff/fern?from=1.0.0&to=1.0.1" },
      },
    ]);
  });

  it.each([
    ["a first release", [release("1.0.0", "06-16", script)], []],
    ["an old one", [release("1.0.1", "05-01", stranger), release("1.0.0", "01-01")], []],
    [
      "a move to trusted publishing",
      [
        release("1.0.1", "06-16", { publisher: "GitHub Actions", trustedPublisher: "github", ...attested }),
        release("1.0.0", "01-01"),
      ],
      [],
    ],
    [
      "one that a second release covers up",
      [release("1.0.2", "06-16", script), release("1.0.1", "06-15", script), release("1.0.0", "01-01")],
      ["1.0.1"],
    ],
    [
      "a backport to a line that never had provenance",
      [release("2.0.0", "02-01", attested), release("1.0.1", "06-16"), release("1.0.0", "01-01")],
      [],
    ],
    [
      "a backport with a script",
      [release("2.0.0", "02-01"), release("1.0.1", "06-16", script), release("1.0.0", "01-01")],
      ["1.0.1"],
    ],
    [
      "a script that a prerelease brought",
      [release("1.0.1", "06-16", script), release("1.0.1-0", "03-01", script), release("1.0.0", "01-01")],
      ["1.0.1"],
    ],
    ["a new lowest version", [release("1.0.0", "01-01"), release("0.0.1", "06-16", stranger)], ["0.0.1"]],
  ])("judges %s", (_, releases, versions) => {
    expect(flagged(...releases)).toEqual(versions);
  });

  it("is unchecked where the registry names no publisher or no date", () => {
    for (const lack of [{ publisher: null }, { published: null }])
      expect(judged(release("1.0.1", "06-16", lack), release("1.0.0", "01-01")).unchecked).toEqual([
        "unexpected-release",
      ]);
  });

  it("lapses after 30 days, with no new reading", () => {
    const facts = WITH["unexpected-release"]();
    expect(["2026-07-01", "2026-07-02"].map((day) => reasonIn(facts, day)?.kind)).toEqual([
      "unexpected-release",
      undefined,
    ]);
  });
});

it.each([
  ["1.2.0", "1.1.9"],
  ["2.0.0", null],
  ["0.3.0", null],
  ["0.2.1", "0.2.0"],
  ["0.2.0", null],
])("holds %s to the API of %s", (version, previous) => {
  const releases = ["2.0.0", "1.2.0", "1.2.0-rc.1", "1.1.9", "0.3.0", "0.2.1", "0.2.0"].map((each) => ({
    version: each,
  }));
  expect(compatiblePredecessor(releases, version)).toBe(previous);
});

describe("a snooze", () => {
  const snoozed = (facts, items) =>
    judgeOne({ ...facts, snoozes: [{ kind: "advisory", until: "2026-08-01", items }] });
  const item = { id: "1", until: "2026-08-01", severity: "high" };
  const idsOf = (reasons) => reasons.flatMap(({ items }) => items.map(({ id }) => id));

  it("covers only its items", () => {
    const { reasons, snoozed: asleep } = snoozed(WITH.advisory({}, 2), [item]);
    expect([idsOf(reasons), idsOf(asleep), reasons[0].weight]).toEqual([["2"], ["1"], 20]);
  });

  it("follows an advisory to another id, and ends on its day or when it is rated worse", () => {
    expect(snoozed(WITH.advisory({ id: "GHSA-1", aliases: ["1"] }), [item]).score).toBe(0);
    expect(snoozed(WITH.advisory(), [{ ...item, until: TODAY }]).snoozed).toEqual([]);
    expect(snoozed(WITH.advisory({ severity: "critical" }), [item]).snoozed).toEqual([]);
  });
});

it("leaves advisories unchecked until the tree of this very version is read", () => {
  const registry = aRegistry({ hasDependencies: true });
  const advisories = signal([
    {
      advisory: anAdvisory("1"),
      name: "moss",
      version: "3.0.0",
      carriers: [{ name: "reed", fixedIn: null }],
    },
  ]);
  expect(judgeOne({ registry, install: { version: "0.9.0", advisories } })).toMatchObject({
    reasons: [],
    unchecked: ["advisory"],
  });
  expect(judgeOne({ registry, install: { version: "1.0.0", advisories } })).toMatchObject({
    reasons: [
      {
        text: "A high-severity advisory affects moss 3.0.0, which it installs through reed: Flaw 1",
        action: { label: "No fix yet in reed" },
      },
    ],
    unchecked: [],
  });
});

it("names the oldest and the most wanted of those who have waited a week", () => {
  const threads = [
    aThread(4, { opened: "2026-06-11T00:00:00.000Z", votes: 99 }),
    aThread(3, { opened: "2026-06-10T00:00:00.000Z", votes: 12 }),
    aThread(2, { answered: true, votes: 50 }),
    aThread(1),
  ];
  expect(reasonIn(WITH.unanswered(threads)).text).toBe(
    "2 issues and pull requests await a maintainer. The oldest, #1 “Question 1”, has waited since 1 May 2026; the most wanted is #3 “Question 3” (12 votes)",
  );
  expect(judgeOne(WITH.unanswered([aThread(1, { answered: null })]))).toMatchObject({
    score: 0,
    unchecked: ["unanswered"],
  });
});

it.each([
  [aCommit("Fix a leak", "2026-05-18"), true],
  [aCommit("Fix a leak", "2026-05-19"), false],
  [aCommit("fix(deps): need moss 2", "2026-02-01"), true],
  [aCommit("docs(api): mend a link", "2026-02-01"), false],
  [aCommit("v1.0.0", "2026-02-01"), false],
  [aCommit("Bump moss", "2026-02-01", { byBot: true }), false],
  [aCommit("Merge a branch", "2026-02-01", { parents: ["a", "b"] }), false],
  [aCommit("The released one", "2026-02-01", { sha: "f00d" }), false],
])("judges whether $subject of $date waits for a release", (commit, waits) => {
  expect(reasonIn(WITH.unreleased([commit]))?.action.url).toBe(
    waits ? "https://github.com/ovarnak/fern/compare/f00d...HEAD" : undefined,
  );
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
  expect(judgeOne(WITH.falling(before, after, registry)).score > 0).toBe(isFall);
});

it.each([
  [{ "0.9.0": 51, "1.0.0": 49 }, true],
  [{ "0.9.0": 50, "1.0.0": 50 }, false],
  [{ "0.9.0": 40, "1.0.0": 10, "2.0.0-rc.1": 50 }, false],
  [{}, false],
])("finds most users on an old major in %j: %s", (counts, isBehind) => {
  expect(judgeOne(WITH["old-major"](counts)).context.length > 0).toBe(isBehind);
});
