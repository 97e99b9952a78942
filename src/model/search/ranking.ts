// Orders candidates: the exact name first, then a blend of text match and popularity.

import { type Match, matchOf } from "./match.ts";
import { exactNames, likenessOf, type NameLikeness } from "./name-likeness.ts";
import type { SearchSort } from "./options.ts";
import type { Reading } from "./reading.ts";
import { highestFirst, type IndexEntry, monthOf } from "./summary.ts";

/** One point is worth ten times the downloads. */
const POINTS = {
  exactName: 1000,
  covered: 7.5,
  ofName: 0.4,
  inOrder: 0.4,
  mentioned: 0.8,
  registryFirst: 0.5,
  otherWord: -0.25,
  innerPart: -0.7,
  companion: -2,
  deprecated: -3,
};

const NAME_POINTS: Record<NameLikeness, number> = {
  same: 1,
  "in-scope": 3,
  "started-by-words": 1.5,
  started: 0.6,
  other: 0,
};

/** Past 30 million a month, downloads mostly tell how deep a package lies in other packages' trees. */
const POPULARITY = { knee: 7.5, slopeBeyond: 0.2 };
const MOST_OTHER_WORDS = 4;
/** A package that has less of the query than this is no result, unless a registry gave it. */
const LEAST_COVERED = 0.35;

const SAME_NAME: Match = { covered: 1, whole: true, ofName: 1, otherWords: [], inOrder: 1 };
const MISSPELT_NAME: Match = { ...SAME_NAME, covered: 0.94 };
/** A short word is one slip away from many unrelated names. */
const SHORT_MISSPELT = { length: 4, match: { ...SAME_NAME, covered: 0.75 } };
const START_OF_NAME = { covered: 0.9, whole: true };
/** What the weakest and the strongest mention count for. */
const MENTION_COVERS = { least: 0.5, most: 0.95 };

/** Installed for another package's sake: its type declarations, or its binary for one platform. */
const COMPANION =
  /^@(types)\/|[/-](linux|linuxmusl|darwin|win32|windows|android|freebsd)-(?:x64|arm|ia32|64)/;
/** These name the inside of another package, which its users seldom install themselves. */
const INNER_PARTS = new Set(["util", "utils", "helper", "helpers", "shared", "internal", "types"]);

export interface Candidate {
  entry: IndexEntry;
  /** Its name is one slip away from the query. */
  misspelt?: boolean;
  /** How strongly the query's matches point to it, from 0 to 1. */
  mentioned?: number;
  /** Its place in a registry's own results, from 0. */
  registryRank?: number;
}

interface Scored extends Candidate {
  name: string;
  match: Match;
  relevance: number;
}

function isUnaskedCompanion(name: string, { words }: Reading): boolean {
  const found = COMPANION.exec(name);
  const mark = found?.[1] ?? found?.[2];
  return mark !== undefined && !words.includes(mark);
}

function popularityOf(entry: IndexEntry): number {
  const digits = Math.log10(1 + (monthOf(entry) ?? 0));
  return Math.min(digits, POPULARITY.knee) + Math.max(digits - POPULARITY.knee, 0) * POPULARITY.slopeBeyond;
}

/** The best of the ways in which it answers the query. */
function bestMatch(candidate: Candidate, likeness: NameLikeness, reading: Reading): Match {
  if (likeness === "same") return SAME_NAME;
  const { entry, misspelt, mentioned } = candidate;
  const own = matchOf(entry, reading);
  const { least, most } = MENTION_COVERS;
  const isShort = (reading.nameKeys[0]?.length ?? 0) <= SHORT_MISSPELT.length;
  return [
    likeness !== "other" && { ...own, ...START_OF_NAME },
    misspelt && (isShort ? SHORT_MISSPELT.match : MISSPELT_NAME),
    mentioned && { ...own, covered: least + (most - least) * mentioned },
  ].reduce<Match>((best, other) => (other && other.covered > best.covered ? other : best), own);
}

function score(candidate: Candidate, reading: Reading, exact: readonly string[]): Scored {
  const { entry, mentioned = 0, registryRank } = candidate;
  const { name } = entry;
  const likeness = likenessOf(name, reading);
  const match = bestMatch(candidate, likeness, reading);
  // Each further word narrows what a package is for, but a name such as `winston` needs one.
  const narrowing = match.otherWords.length - Number(match.ofName === 0);
  const relevance =
    popularityOf(entry) +
    (exact.includes(name) ? POINTS.exactName * (exact.length - exact.indexOf(name)) : 0) +
    NAME_POINTS[likeness] +
    POINTS.covered * match.covered +
    POINTS.ofName * match.ofName +
    POINTS.inOrder * match.inOrder +
    POINTS.mentioned * mentioned +
    POINTS.otherWord * Math.min(Math.max(narrowing, 0), MOST_OTHER_WORDS) +
    (registryRank === undefined ? 0 : POINTS.registryFirst / (1 + registryRank / 10)) +
    (match.otherWords.some((word) => INNER_PARTS.has(word)) ? POINTS.innerPart : 0) +
    (isUnaskedCompanion(name, reading) ? POINTS.companion : 0) +
    (entry.deprecated || entry.placeholder ? POINTS.deprecated : 0);
  return { ...candidate, name, match, relevance };
}

const SORT_VALUES: Record<SearchSort, (scored: Scored) => number | string | null> = {
  relevance: ({ relevance }) => relevance,
  downloads: ({ entry }) => monthOf(entry),
  growth: ({ entry }) => entry.growth,
  published: ({ entry }) => entry.published,
};

/** Another order would lift loose matches to the top, so it leaves them out while there are whole ones. */
export function rank(candidates: Iterable<Candidate>, reading: Reading, sort: SearchSort): IndexEntry[] {
  const all = [...candidates];
  const exact = exactNames(
    all.map(({ entry }) => entry.name),
    reading.text,
  );
  const results = all
    .map((candidate) => score(candidate, reading, exact))
    .filter(
      ({ match, registryRank }) =>
        match.whole || match.covered >= LEAST_COVERED || registryRank !== undefined,
    );
  const whole = sort === "relevance" ? [] : results.filter(({ match }) => match.whole);
  return (whole.length > 0 ? whole : results).sort(highestFirst(SORT_VALUES[sort])).map(({ entry }) => entry);
}
