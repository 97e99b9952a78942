// The words under which a package is indexed and looked up. Changing them needs a migration that reindexes.
import type { IndexEntry } from "../summary.ts";

const STOP_WORDS = new Set(
  "a an and are as at be by for from how i in into is it its of on or that the this to with you your".split(
    " ",
  ),
);

/** Lower-case words without accents or punctuation, so that no search operator survives. */
export function wordsOf(text: string): string[] {
  const plain = /[^ -~]/.test(text) ? text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "") : text;
  return plain.toLowerCase().match(/[\p{L}\p{M}\p{N}]{1,64}/gu) ?? [];
}

/** A name without case or punctuation: `socketio` for `socket.io`. */
export const squash = (text: string): string => wordsOf(text).join("");

export const withoutScope = (name: string): string => name.slice(name.indexOf("/") + 1);

/** Joins the common forms of an English word: parse, parser, parsers, parsing. */
export function stem(word: string): string {
  if (word.length < 4) return word;
  const singular = word.replace(/ies$/, "y").replace(/(?<![siu])s$/, "");
  const root = singular.replace(/(?<=.{3})(?:ing|ed|[eo]r|ion|e)$/, "");
  return root.replace(/(?<=.{2})([bdglmnprt])\1$/, "$1");
}

/** The stems of the words that carry meaning. */
export const stemsOf = (text: string): string[] =>
  wordsOf(text)
    .filter((word) => !STOP_WORDS.has(word))
    .map(stem);

/** Stands for one whole keyword among the text terms. */
export const keywordTerm = (keyword: string): string => `0k${squash(keyword)}`;

export const nameTerms = (name: string): string[] => [
  ...new Set([...wordsOf(name), squash(name), squash(withoutScope(name))].filter(Boolean)),
];

export const textTerms = ({ name, description, keywords }: IndexEntry): string[] => [
  ...new Set([
    ...stemsOf(`${name} ${description ?? ""} ${keywords.join(" ")}`),
    ...keywords.map(keywordTerm),
  ]),
];

/** 0 for the most downloaded. Two steps to a doubling, so that daily changes rarely move a package. */
export const popularityBucket = (month: number | null): number =>
  Math.max(0, 80 - Math.round(2 * Math.log2(1 + (month ?? 0))));
