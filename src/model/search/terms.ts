// The words under which a package is indexed and looked up. Changing them needs a migration that reindexes.
import { catalogueDayOf, type IndexEntry, monthOf } from "./summary.ts";

const STOP_WORDS = new Set(
  "a an and are as at be by for from how i in into is it its of on or that the this to with you your".split(
    " ",
  ),
);

/** Starts the terms that stand for whole keywords. */
export const KEYWORD_MARK = "0k0";
const MOST_STEMS_HELD = 50_000;

/** Lower-case words without accents or punctuation, so that no search operator survives. */
export function wordsOf(given: string): string[] {
  const text = /[+#]/.test(given) ? given.replace(/\bc\+\+/gi, "cpp ").replace(/\bc#/gi, "csharp ") : given;
  if (!/[^ -~]/.test(text)) return text.toLowerCase().match(/[a-z0-9]{1,64}/g) ?? [];
  const plain = text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f\ufe00-\ufe0f]/g, "");
  // Chinese and Japanese put no spaces between words, so each character is a term.
  const spaced = plain.replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu, " $& ");
  return spaced.match(/[\p{L}\p{M}\p{N}]{1,64}/gu) ?? [];
}

/** A name without case or punctuation: `socketio` for `socket.io`. */
export const squash = (text: string): string =>
  /^[a-z0-9@/.-]*$/.test(text) ? text.replace(/[@/.-]/g, "") : wordsOf(text).join("");

export const isStopWord = (word: string): boolean => word.length < 5 && STOP_WORDS.has(word);

/** One syllable with one vowel, where a final e makes another word: strip and stripe, cors and core. */
const SHORT_ROOT = /^[^aeiou][^aeiouy]*[aeiouy][^aeiouwxy]$/;

const ENDING = /(?:[es]|e[dr]|ou?r|ing|ion)$/;
const LONG_ENDING = /(?:ie[dr]|is(?:e[dr]?|ing)|ation|our)$/;
const DOUBLED = "bdglmnprt";

const undoubled = (root: string): string =>
  root.length > 3 && root.at(-1) === root.at(-2) && DOUBLED.includes(root.slice(-1))
    ? root.slice(0, -1)
    : root;

/** A misspelt word has hundreds of near spellings to stem, so each rule is tried only where its ending is there. */
function rootOf(word: string): string {
  if (!ENDING.test(word)) return undoubled(word);
  let american = word.endsWith("s") ? word.replace(/(?<=..)ies$/, "y").replace(/(?<![siu])s$/, "") : word;
  let root = american;
  if (LONG_ENDING.test(american)) {
    american = (american === word ? word.replace(/(?<=..)ie[rd]$/, "y") : american)
      .replace(/(?<=.{3})is(?=(?:e[dr]?|ing|ation)$)/, "iz")
      .replace(/(?<=.{3})our$/, "or");
    root = american.replace(/(?<=.{2}i)zation$/, "z").replace(/(?<=.{2}i)fication$/, "fy");
  }
  root = root.replace(/(?<=.{3})(?:ing|ed|er|(?<=[st])(?:or|ion)|e)$/, "");
  return root !== american && SHORT_ROOT.test(root) ? `${root}e` : undoubled(root);
}

/** `stem` for a word that is unlikely to come again. */
export const stemOnce = (word: string): string => (word.length < 4 ? word : rootOf(word));

const stems = new Map<string, string>();

/** Joins the common forms of an English word: parse, parser, parsers, parsing. */
export function stem(word: string): string {
  if (word.length < 4) return word;
  let root = stems.get(word);
  if (root === undefined) {
    if (stems.size >= MOST_STEMS_HELD) stems.clear();
    root = rootOf(word);
    stems.set(word, root);
  }
  return root;
}

export const meaningfulWords = (text: string): string[] => wordsOf(text).filter((word) => !isStopWord(word));

/** Stands for one whole keyword among the text terms. */
export const keywordTerm = (keyword: string): string => KEYWORD_MARK + squash(keyword);

export type Worded = Pick<IndexEntry, "name" | "description" | "keywords">;

/** Packages with fewer downloads a month than this have 0.04% of all downloads, and 94% of all names. */
export const LONG_TAIL_BELOW = 1000;

/**
 * An undescribed package of the catalogue's long tail is found by its name alone. Millions of such names, many of them
 * spam or slips, would drown the vocabulary by which queries are read.
 */
export const isNameOnly = (entry: IndexEntry): boolean =>
  entry.describedAt === null &&
  catalogueDayOf(entry.downloads) !== null &&
  (monthOf(entry) ?? 0) < LONG_TAIL_BELOW;

/** A term can occur more than once. */
export function textTerms({ name, description, keywords }: Worded): string[] {
  const terms = keywords.map(keywordTerm);
  for (const word of wordsOf(`${name} ${description ?? ""} ${keywords.join(" ")}`))
    if (!isStopWord(word)) terms.push(stem(word));
  return terms;
}

/** 0 for the most downloaded. Two steps to a doubling, so that daily changes rarely move a package. */
export const popularityBucket = (month: number | null): number =>
  Math.max(0, 80 - Math.round(2 * Math.log2(1 + (month ?? 0))));
