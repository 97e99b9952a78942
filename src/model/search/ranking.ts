// Orders candidates: the exact name first, then a blend of text match and popularity.
import { highestFirst, type IndexEntry, monthOf } from "../summary.ts";
import { type Match, matchOf } from "./match.ts";
import type { SearchSort } from "./options.ts";
import { nameKeysOf, type Reading } from "./reading.ts";
import { squash } from "./terms.ts";

/** One point is worth ten times the downloads. */
const POINTS = {
  exactName: 1000,
  covered: 8,
  ofName: 0.6,
  inOrder: 0.4,
  sameName: 1,
  startOfName: 0.6,
  registryFirst: 0.5,
  companion: -2,
  deprecated: -3,
};

/** A package that has less of the query than this is no result, unless a registry gave it. */
const LEAST_COVERED = 0.35;

const SAME_NAME: Match = { covered: 1, whole: true, ofName: 1, inOrder: 1 };
const MISSPELT_NAME: Match = { ...SAME_NAME, covered: 0.88 };
/** A short word is one slip away from many unrelated names. */
const SHORT_MISSPELT = { length: 4, match: { ...MISSPELT_NAME, covered: 0.7 } };
const START_OF_NAME = { covered: 0.9, whole: true };

/** Installed for another package's sake: its type declarations, or its binary for one platform. */
const COMPANION =
  /^@(types)\/|[/-](linux|linuxmusl|darwin|win32|windows|android|freebsd)-(?:x64|arm|ia32|64)/;

export interface Candidate {
  entry: IndexEntry;
  /** Its name is one slip away from the query. */
  misspelt?: boolean;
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

function score(candidate: Candidate, reading: Reading, keys: readonly string[]): Scored {
  const { entry, misspelt, registryRank } = candidate;
  const { name } = entry;
  const key = squash(name);
  const isSame = keys.includes(key);
  const starts = keys[0] !== undefined && key.startsWith(keys[0]);
  let match = isSame ? SAME_NAME : matchOf(entry, reading);
  const asMisspelt = (keys[0]?.length ?? 0) <= SHORT_MISSPELT.length ? SHORT_MISSPELT.match : MISSPELT_NAME;
  if (misspelt && match.covered < asMisspelt.covered) match = asMisspelt;
  if (starts && match.covered < START_OF_NAME.covered) match = { ...match, ...START_OF_NAME };
  const exactness = Number(name === reading.text) + Number(name.toLowerCase() === reading.text.toLowerCase());
  const relevance =
    Math.log10(1 + (monthOf(entry) ?? 0)) +
    POINTS.exactName * exactness +
    POINTS.covered * match.covered +
    POINTS.ofName * match.ofName +
    POINTS.inOrder * match.inOrder +
    (isSame ? POINTS.sameName : starts || misspelt ? POINTS.startOfName : 0) +
    (registryRank === undefined ? 0 : POINTS.registryFirst / (1 + registryRank / 10)) +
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
  const keys = nameKeysOf(reading);
  const results = Array.from(candidates, (candidate) => score(candidate, reading, keys)).filter(
    ({ match, registryRank }) => match.whole || match.covered >= LEAST_COVERED || registryRank !== undefined,
  );
  const whole = sort === "relevance" ? [] : results.filter(({ match }) => match.whole);
  return (whole.length > 0 ? whole : results).sort(highestFirst(SORT_VALUES[sort])).map(({ entry }) => entry);
}
