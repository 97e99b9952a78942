// Made-up evidence on packages, for judging them without a store.
import { judgePackages } from "../../src/model/attention/judge.ts";
import { addDays } from "../../src/model/day.ts";
import { blankEntry, withCounts } from "../../src/model/search/index-entry.ts";

export const TODAY = "2026-06-17";

export const seriesOf = (counts, end = "2026-06-16") => ({ start: addDays(end, 1 - counts.length), counts });

/** So many downloads a day for four weeks, and so many for the next four. */
export const steps = (before, after) => seriesOf([...Array(28).fill(before), ...Array(28).fill(after)]);

export const cardOf = (name, series) => ({ ...withCounts(blankEntry(name), series, 0), counts: "counted" });

export const signal = (value, coverage = "complete") => ({ value, coverage });

export const anAdvisory = (id, fields = {}) => ({
  id,
  title: `Flaw ${id}`,
  url: null,
  severity: "high",
  affects: "*",
  ...fields,
});

/** Wholly read, and with nothing wrong. */
export const aRegistry = (fields = {}) => ({
  version: "1.0.0",
  setAside: null,
  repository: null,
  hasOlderMajor: false,
  lastPublished: "2026-06-01T00:00:00.000Z",
  compatibleWith: null,
  fields: signal({ description: true, license: true, repository: true }),
  releases: signal([]),
  dependencies: signal([]),
  advisories: signal([]),
  unfixedLines: signal([]),
  ...fields,
});

export function judge(packages, today = TODAY) {
  const sound = {
    name: "fern",
    series: steps(1000, 1000),
    registryGrowth: 0,
    code: { version: "1.0.0", packaging: signal([]) },
  };
  const all = new Map(
    packages.map((each) => ({ ...sound, registry: aRegistry(), ...each })).map((each) => [each.name, each]),
  );
  return judgePackages(
    [...all.values()].map(({ name, series }) => cardOf(name, series)),
    {
      today,
      factsOf: (name) => (all.get(name).registry ? all.get(name) : undefined),
      snoozeOf: (name, kind) => all.get(name).snoozes?.find((snooze) => snooze.kind === kind),
    },
  );
}

export const judgeOne = (facts, today = TODAY) => judge([facts], today)[0].attention;

const REPOSITORY = { host: "github", root: "https://github.com/ovarnak/fern", directory: null };
const RELEASED = "2026-01-01T00:00:00.000Z";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));

export const aThread = (number, fields = {}) => ({
  number,
  title: `Question ${number}`,
  isPullRequest: false,
  opened: "2026-05-01T00:00:00.000Z",
  votes: 0,
  answered: false,
  ...fields,
});

export const aCommit = (subject, date, fields = {}) => ({
  sha: subject,
  parents: ["abc"],
  subject,
  date: `${date}T12:00:00.000Z`,
  byBot: false,
  ...fields,
});

const dependencies = (count, fields) => ({
  registry: aRegistry({
    dependencies: signal(
      times(count, (n) => ({ package: `reed${n}`, version: "1.0.0", latest: "2.0.0", ...fields })),
    ),
  }),
});

/** For each kind, the facts of a package that has that reason and no other. */
export const WITH = {
  "unexpected-release": (fields = { lostProvenance: true }) => ({
    registry: aRegistry({
      releases: signal([
        {
          version: "1.0.0",
          previous: "0.9.0",
          published: "2026-06-01T00:00:00.000Z",
          firstTimePublisher: false,
          newInstallScripts: [],
          ...fields,
        },
      ]),
    }),
  }),
  advisory: (fields = {}, count = 1, carriers = []) => ({
    registry: aRegistry({
      advisories: signal(
        times(count, (n) => ({
          advisory: anAdvisory(`${n}`, fields),
          name: "reed",
          version: "1.0.0",
          carriers,
        })),
      ),
    }),
  }),
  "exposed-version": (percent = 50) => ({
    registry: aRegistry({
      unfixedLines: signal([{ line: "0.7.x", newest: "0.7.4", advisories: [anAdvisory("1")] }]),
    }),
    versionCounts: [
      ["0.7.1", percent],
      ["1.0.0", 100 - percent],
    ],
  }),
  packaging: (affects = "load") => ({
    code: {
      version: "1.0.0",
      packaging: signal([{ id: "a", affects, text: "It is broken.", fix: "Mend it." }]),
    },
  }),
  "accidental-break": () => ({
    registry: aRegistry({ version: "1.0.1", compatibleWith: "1.0.0" }),
    code: { version: "1.0.1", packaging: signal([]), breaks: signal([{ id: "a", text: "`a` is gone." }]) },
  }),
  "deprecated-dependency": (count = 1) => dependencies(count, { deprecated: "Gone" }),
  "outdated-dependency": (count = 1) => dependencies(count, { lag: "major" }),
  unanswered: (threads = [aThread(1)]) => ({
    registry: aRegistry({ repository: REPOSITORY }),
    repository: { openIssues: 1 },
    tracker: { threads, complete: true },
  }),
  unreleased: (commits = [aCommit("Fix a leak", "2026-02-01")]) => ({
    registry: aRegistry({ repository: REPOSITORY, lastPublished: RELEASED, gitHead: "f00d" }),
    repository: { openIssues: 0 },
    commits: { since: RELEASED, commits, complete: true },
  }),
  "open-issues": (openIssues = 9) => ({ ...WITH.unanswered([]), repository: { openIssues } }),
  falling: (before = 100, after = 50, registryGrowth = 0) => ({
    series: steps(before, after),
    registryGrowth,
  }),
  "old-major": (counts = { "0.9.0": 80, "1.0.0": 20 }) => ({
    registry: aRegistry({ hasOlderMajor: true }),
    versionCounts: Object.entries(counts),
  }),
  "missing-metadata": (fields = { license: false }) => ({ registry: aRegistry({ fields: signal(fields) }) }),
};
