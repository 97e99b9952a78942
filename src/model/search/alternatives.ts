// Packages that do the same job as another: they describe themselves alike, and are not built on it or part of it.
import { scopeOf } from "../package/names.ts";
import { familyOf, hostOf, roleOf } from "./role.ts";
import { highestFirst, type IndexEntry, monthOf } from "./summary.ts";
import { meaningfulWords, stem, type Worded, wordsOf } from "./terms.ts";
import { isFiller, isPraise, synonymsOf } from "./wording.ts";

const DESCRIPTION_WORDS = 10;
const KEYWORDS = { most: 8, weight: 0.4, leastShared: 3 };
/** Past this many words, a description has said what the package is, and goes on to features. */
const OPENING = { words: 4, laterWeight: 0.6 };
/** No word says more than one that a package in this many has: rarer ones are mostly names. */
const RAREST_ONE_IN = 400;
/** A scoped package is likelier to be a part of some product, so it must be more alike. */
const LEAST_LIKENESS = { unscoped: 0.55, scoped: 0.7 };
/** What is done says less than what it is done to: a date parser is no alternative to a colour parser. */
const ACTIONS = {
  weight: 0.5,
  stems: new Set(
    "parse validate manipulate display build create generate convert load get set check read write render process handle return interface application user api data file function string node reusable component"
      .split(" ")
      .map(stem),
  ),
};
/** One point is worth ten times the downloads. */
const POINTS = { likeness: 4, claim: 1.5 };
/** An alternative has at least this share of the package's downloads, or this many a month. */
const LEAST_USE = { share: 0.01, month: 200_000 };

/** The stems that say what a package does, each with how much it says. */
export type Job = ReadonlyMap<string, number>;

/** How many packages hold each stem, of `total`. */
export interface TermCounts {
  total: number;
  counts: ReadonlyMap<string, number>;
}

const tellingStems = (text: string): string[] =>
  meaningfulWords(text)
    .filter((word) => word.length > 1 && !/^\d/.test(word) && !isFiller(word) && !isPraise(word))
    .map(stem);

/** By where each stem stands, before its rarity is known. */
export function jobOf({ name, description, keywords }: Worded): Job {
  const job = new Map<string, number>();
  for (const keyword of keywords.slice(0, KEYWORDS.most))
    for (const each of tellingStems(keyword)) job.set(each, KEYWORDS.weight);
  const [sentence = ""] = (description ?? "").split(/(?<=\S{2})[.!]\s/, 1);
  const own = stem(familyOf(name).toLowerCase());
  const words = [...new Set(tellingStems(sentence))].filter((each, at) => at > 0 || each !== own);
  for (const [at, each] of words.slice(0, DESCRIPTION_WORDS).entries())
    job.set(each, ACTIONS.stems.has(each) ? ACTIONS.weight : at < OPENING.words ? 1 : OPENING.laterWeight);
  return job;
}

export const weighed = (job: Job, { total, counts }: TermCounts): Job =>
  new Map(
    [...job].map(([each, weight]) => [
      each,
      weight * Math.log(2 + Math.min(total / (counts.get(each) ?? 1), RAREST_ONE_IN)),
    ]),
  );

const lengthOf = (job: Job): number => Math.hypot(...job.values());

/** The cosine of two jobs. One word in common is a coincidence. */
function likenessOf(a: Job, b: Job): number {
  const products = [...a].flatMap(([each, weight]) => {
    const theirs =
      b.get(each) ?? Math.max(0, ...synonymsOf(each).map((way) => b.get(way.join(" ")) ?? 0)) / 2;
    return theirs > 0 ? [weight * theirs] : [];
  });
  if (products.length < 2) return 0;
  return products.reduce((sum, each) => sum + each) / (lengthOf(a) * lengthOf(b));
}

/** The share of their keywords that both have, where those are several and name the job that the first describes. */
function keywordLikeness(a: Worded, b: Worded): number {
  const [mine, theirs] = [a, b].map(({ keywords }) => new Set(tellingStems(keywords.join(" ")))) as [
    Set<string>,
    Set<string>,
  ];
  const shared = [...mine].filter((each) => theirs.has(each));
  const described = tellingStems(a.description ?? "").filter((each) => shared.includes(each));
  if (shared.length < KEYWORDS.leastShared || described.length < 2) return 0;
  return shared.length / (mine.size + theirs.size - shared.length);
}

const CLAIM =
  /\b(?:alternatives? (?:to|for|of)|replacement (?:to|for|of)|successor (?:to|of)|fork of|instead of) (?:the )?(@?[\w./-]*\w)|(?<![\w@./-])(@?[\w./-]+)(?= (?:alternative|replacement)\b)/gi;

/** Whether a description offers its package in place of the one named. */
function claimsToReplace(description: string | null, name: string): boolean {
  const bare = (text: string): string => text.toLowerCase().replace(/\.?js$/, "");
  return [...(description ?? "").matchAll(CLAIM)].some(
    ([, after, before]) => bare(after ?? before ?? "") === bare(name),
  );
}

const holdsRun = (text: string, run: string): boolean =>
  ` ${wordsOf(text).join(" ")} `.includes(` ${wordsOf(run).join(" ")} `);

/** It is of the same product, or is named after it or speaks of it, as its plugins and wrappers do. */
function isBuiltOn(other: Worded, { name }: Worded): boolean {
  if (familyOf(other.name) === familyOf(name)) return true;
  return holdsRun(
    `${other.name} ${other.description ?? ""}`,
    scopeOf(name) && name.endsWith("/core") ? familyOf(name) : name,
  );
}

/** `others` must leave out its dependencies and dependents. The best first, one of each family. */
export function alternativesAmong(
  subject: IndexEntry,
  others: readonly IndexEntry[],
  terms: TermCounts,
): IndexEntry[] {
  const job = weighed(jobOf(subject), terms);
  const nothingAsked = new Set<string>();
  const [role, host] = [roleOf(subject, nothingAsked), hostOf(subject)];
  const leastUse = Math.min((monthOf(subject) ?? 0) * LEAST_USE.share, LEAST_USE.month);
  const scored = others.flatMap((entry) => {
    const { name, deprecated, placeholder } = entry;
    if (name === subject.name || deprecated || placeholder || (monthOf(entry) ?? leastUse) < leastUse)
      return [];
    const isClaimed =
      claimsToReplace(entry.description, subject.name) || claimsToReplace(subject.description, name);
    const likeness = Math.max(likenessOf(job, weighed(jobOf(entry), terms)), keywordLikeness(subject, entry));
    const isAlike =
      likeness >= LEAST_LIKENESS[scopeOf(name) ? "scoped" : "unscoped"] &&
      roleOf(entry, nothingAsked) === role &&
      hostOf(entry) === host &&
      (role !== "add-on" || wordsOf(name).at(-1) === wordsOf(subject.name).at(-1)) &&
      !isBuiltOn(entry, subject) &&
      !isBuiltOn(subject, entry);
    if (!isAlike && !(isClaimed && familyOf(name) !== familyOf(subject.name))) return [];
    const score =
      Math.log10(1 + (monthOf(entry) ?? 0)) + POINTS.likeness * likeness + (isClaimed ? POINTS.claim : 0);
    return [{ name, entry, score }];
  });
  const best = scored.sort(highestFirst(({ score }) => score)).map(({ entry }) => entry);
  return best.filter(
    (entry, at) =>
      !best.slice(0, at).some((above) => isBuiltOn(entry, above) || entry.description === above.description),
  );
}
