// The packages that a query's matches talk about. bcrypt does not say that it hashes passwords, but those that do name it.
import { scopeOf } from "../package/names.ts";
import type { Reading, Vocabulary } from "./reading.ts";
import type { IndexEntry } from "./summary.ts";
import { meaningfulWords, stem } from "./terms.ts";

const LEAST_PUBLISHERS = 3;
const SHORTEST_WORD = 3;
/** How many times commoner a word must be among the matches than in the index. */
const LEAST_LIFT = 15;
/** The share of a word's uses that are among the matches, at which it starts to count and counts in full. */
const SHARE = { none: 0.007, full: 0.15 };
/** Added to a word's uses, since three out of three say little. */
const DOUBT = 10;

/** The packages of one scope tend to share a description, so they count once. */
function publishersByWord(matches: readonly IndexEntry[]): Map<string, Set<string>> {
  const publishers = new Map<string, Set<string>>();
  for (const { name, description, keywords } of matches) {
    for (const word of meaningfulWords(`${name} ${description ?? ""} ${keywords.join(" ")}`))
      publishers.set(word, (publishers.get(word) ?? new Set<string>()).add(scopeOf(name) ?? name));
  }
  return publishers;
}

/** The names that a word can stand for: `chart.js` and `@angular/core` are spoken of by their first word. */
const namesFor = (word: string, allText: string): string[] => [
  word,
  `@${word}/core`,
  ...(allText.includes(`${word}.js`) ? [`${word}.js`] : []),
];

/** Names that belong to these matches far more than to the index at large, each with a strength from 0 to 1. */
export async function mentionsIn(
  matches: readonly IndexEntry[],
  { terms }: Reading,
  vocabulary: Vocabulary,
): Promise<Map<string, number>> {
  const asked = new Set(terms.flatMap(({ forms }) => forms.flatMap(({ stems }) => stems)));
  const shared = [...publishersByWord(matches)].filter(
    ([word, { size }]) => size >= LEAST_PUBLISHERS && word.length >= SHORTEST_WORD && !asked.has(stem(word)),
  );
  const mentions = new Map<string, number>();
  if (shared.length === 0) return mentions;
  const { total, counts } = await vocabulary.countTerms(shared.map(([word]) => stem(word)));
  const allText = matches.map(({ description }) => description?.toLowerCase()).join(" ");
  for (const [word, { size }] of shared) {
    const share = size / ((counts.get(stem(word)) ?? 0) + DOUBT);
    if (share <= SHARE.none || share < (LEAST_LIFT * matches.length) / total) continue;
    const strength = Math.min(Math.log(share / SHARE.none) / Math.log(SHARE.full / SHARE.none), 1);
    for (const name of namesFor(word, allText)) mentions.set(name, strength);
  }
  return mentions;
}
