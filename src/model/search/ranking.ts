// Orders candidates: the exact name first, unless it is a lookalike, then a blend of text match and popularity.

import { scopeOf } from "../package/names.ts";
import { type Match, matchOf } from "./match.ts";
import { exactNames, likenessOf, type NameLikeness } from "./name-likeness.ts";
import type { SearchSort } from "./options.ts";
import type { Reading } from "./reading.ts";
import { familyOf, type Role, roleOf } from "./role.ts";
import { highestFirst, type IndexEntry, monthOf } from "./summary.ts";
import { stem, wordsOf } from "./terms.ts";

/** One point is worth ten times the downloads. */
const POINTS = {
  meant: 1_000_000,
  exactName: 1000,
  covered: 5,
  noSubject: -1,
  ofName: 0.4,
  inOrder: 0.55,
  mentioned: 1,
  registryFirst: 0.5,
  otherWord: -0.9,
  wordAfterQuery: -0.35,
  early: 0.7,
  foreignScope: -0.2,
  undescribed: -0.3,
  sibling: -0.8,
  deprecated: -3,
};

const ROLE_POINTS: Record<Role, number> = {
  standalone: 0,
  "inner-part": -0.8,
  "add-on": -1.2,
  companion: -2,
};

const NAME_POINTS: Record<NameLikeness, number> = {
  same: 1,
  "in-scope": 4,
  "started-by-words": 1.5,
  started: 0.6,
  other: 0,
};

/** Past 30 million a month, downloads mostly tell how deep a package lies in other packages' trees. */
const POPULARITY = { knee: 7.5, slopeBeyond: 0.2 };
const MOST_OTHER_WORDS = 4;
const MOST_SIBLINGS = 2;
/** A package that has less of the query than this is no result, unless a registry gave it. */
const LEAST_COVERED = 0.35;

const SAME_NAME: Match = {
  covered: 1,
  whole: true,
  hasSubject: true,
  ofName: 1,
  otherWords: [],
  inOrder: 1,
  early: 1,
  narrowing: 0,
};
const MISSPELT_NAME: Match = { ...SAME_NAME, covered: 0.94 };
/** A short word is one slip away from many unrelated names. */
const SHORT_MISSPELT = { length: 4, match: { ...SAME_NAME, covered: 0.75 } };
const START_OF_NAME = { covered: 0.9, whole: true, hasSubject: true };
/** What the weakest and the strongest mention count for. */
const MENTION_COVERS = { least: 0.5, most: 0.95 };

export interface Candidate {
  entry: IndexEntry;
  /** Its name is one slip away from the query. */
  misspelt?: boolean;
  /** The package of the very name that was typed is a lookalike of this one. */
  meant?: boolean;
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

const MOST_RELEVANT_FIRST = highestFirst<Scored>(({ relevance }) => relevance);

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
    (misspelt || candidate.meant) && (isShort ? SHORT_MISSPELT.match : MISSPELT_NAME),
    mentioned && { ...own, covered: least + (most - least) * mentioned },
  ].reduce<Match>((best, other) => (other && other.covered > best.covered ? other : best), own);
}

/** `@acme/feature-flags` is likelier to be Acme's own than a library for everyone. */
function isInUnaskedScope(name: string, { otherWords }: Match): boolean {
  if (name[0] !== "@") return false;
  const scope = wordsOf(scopeOf(name) ?? "");
  return scope.length > 0 && scope.every((word) => otherWords.includes(word));
}

/** One product's many packages must not fill the list, unless it is that product which was asked for. */
function spreadFamilies(results: Scored[]): void {
  const seen = new Map<string, number>();
  for (const result of results.sort(MOST_RELEVANT_FIRST)) {
    const family = familyOf(result.name);
    const before = seen.get(family) ?? 0;
    seen.set(family, before + 1);
    if (isInUnaskedScope(result.name, result.match))
      result.relevance += POINTS.sibling * Math.min(before, MOST_SIBLINGS);
  }
}

function score(
  candidate: Candidate,
  reading: Reading,
  exact: readonly string[],
  asked: ReadonlySet<string>,
): Scored {
  const { entry, mentioned = 0, registryRank } = candidate;
  const { name } = entry;
  const likeness = likenessOf(name, reading);
  const match = bestMatch(candidate, likeness, reading);
  // Each further word narrows what a package is for, but a name such as `winston` needs one.
  const narrowing = match.narrowing - Number(match.ofName === 0);
  // Whoever types the start of a name expects more words in it.
  const startsName =
    likeness === "in-scope" || (likeness !== "other" && (reading.unfinished || reading.words.length === 1));
  const perWord = startsName ? POINTS.wordAfterQuery : POINTS.otherWord;
  const isNamed = likeness === "same" || candidate.misspelt;
  const relevance =
    popularityOf(entry) +
    (exact.includes(name) ? POINTS.exactName * (exact.length - exact.indexOf(name)) : 0) +
    (candidate.meant ? POINTS.meant : 0) +
    NAME_POINTS[likeness] +
    POINTS.covered * match.covered +
    (match.hasSubject ? 0 : POINTS.noSubject * (1 - mentioned)) +
    POINTS.ofName * match.ofName +
    POINTS.inOrder * match.inOrder +
    POINTS.mentioned * mentioned +
    perWord * Math.min(Math.max(narrowing, 0), MOST_OTHER_WORDS) +
    (registryRank === undefined ? 0 : POINTS.registryFirst / (1 + registryRank / 10)) +
    POINTS.early * match.early +
    (isNamed ? 0 : ROLE_POINTS[roleOf(entry, asked)]) +
    (isNamed || !isInUnaskedScope(name, match) ? 0 : POINTS.foreignScope) +
    (isNamed || entry.description ? 0 : POINTS.undescribed) +
    (entry.deprecated || entry.placeholder ? POINTS.deprecated : 0);
  return { entry, registryRank, meant: candidate.meant, name, match, relevance };
}

/** The best match first. For a sort by a fact, loose matches are left out while there are whole ones: it would lift them. */
export function byRelevance(
  candidates: Iterable<Candidate>,
  reading: Reading,
  sort: SearchSort,
): IndexEntry[] {
  const all = [...candidates];
  const exact = exactNames(
    all.map(({ entry }) => entry.name),
    reading.text,
  );
  const asked = new Set([
    ...reading.words.map(stem),
    ...reading.terms.flatMap(({ forms }) => forms.flatMap(({ stems }) => stems)),
  ]);
  const results = all
    .map((candidate) => score(candidate, reading, exact, asked))
    .filter(
      ({ match, registryRank, meant }) =>
        match.whole || match.covered >= LEAST_COVERED || registryRank !== undefined || meant,
    );
  spreadFamilies(results);
  const whole = sort === "relevance" ? [] : results.filter(({ match }) => match.whole);
  return (whole.length > 0 ? whole : results).sort(MOST_RELEVANT_FIRST).map(({ entry }) => entry);
}
