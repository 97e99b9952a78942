// How well a package's name and text answer a query.

import { type Field, packageWords } from "./package-words.ts";
import type { Reading, Term } from "./reading.ts";
import type { IndexEntry } from "./summary.ts";
import { isStopWord, stem } from "./terms.ts";
import { isFiller, isPraise } from "./wording.ts";

/** What a word is worth by where it stands, against a whole word of the name. */
const PLACE = { text: 0.98, startOfNameWord: 0.93, insideName: 0.87 };
/** `expression` shares a stem with `express`, but is not quite that word. */
const ENDING = { plural: 0.98, other: 0.9 };
const SHORTEST_INSIDE = 3;
/** Descriptions open with a few words of praise. */
const OPENING_WORDS = 4;

export interface Match {
  /** The weighted share of the query that the package has, from 0 to 1. */
  covered: number;
  /** It has every word that matters, in some form. */
  whole: boolean;
  /** It has a word that says most. */
  hasSubject: boolean;
  /** The share of its name that the query accounts for. */
  ofName: number;
  /** The words of its name that the query does not account for. */
  otherWords: string[];
  /** The share of the query's neighbouring words that are neighbours in the package too. */
  inOrder: number;
  /** How early its description comes to the query's words, from 0 to 1. What a package is comes first. */
  early: number;
  /** How many of the other words of its name narrow what it is for, as `fast` and `node` do not. */
  narrowing: number;
}

function creditIn({ words, stems }: Field, { word, forms }: Term): number {
  if (words.includes(word)) return 1;
  if (words.includes(word.endsWith("s") ? word.slice(0, -1) : `${word}s`) && stems.includes(stem(word)))
    return ENDING.plural;
  let best = 0;
  for (const form of forms)
    if (form.credit > best && form.stems.every((each) => stems.includes(each))) best = form.credit;
  return best * ENDING.other;
}

const hasStem = ({ forms }: Term, wanted: string | undefined): boolean =>
  wanted !== undefined && forms.some(({ stems }) => stems.includes(wanted));

function creditInsideWord(nameWord: string, { word, open, meant }: Term): number {
  if (open && nameWord.startsWith(word)) return PLACE.startOfNameWord;
  const root = meant ?? stem(word);
  const isInside = root.length >= SHORTEST_INSIDE && (nameWord.startsWith(root) || nameWord.endsWith(word));
  return isInside ? PLACE.insideName : 0;
}

/** The `r` of `react r` is the start of a second word, not of `react` again. */
function wordsLeftFor(term: Term, { words }: Field, terms: readonly Term[]): string[] {
  return words.filter((word) => !terms.some((other) => other !== term && other.word === word));
}

function shareInOrder(stems: readonly string[], terms: readonly Term[]): number {
  const adjacent = terms.slice(1).filter((second, index) => {
    const first = terms[index] as Term;
    return stems.some((each, at) => hasStem(first, each) && hasStem(second, stems[at + 1]));
  });
  return adjacent.length && adjacent.length / (terms.length - 1);
}

function partsOfName(
  { words }: Field,
  { words: typed, terms }: Reading,
): Pick<Match, "ofName" | "otherWords"> {
  const telling = words.filter((word) => word !== "js");
  const otherWords = telling.filter(
    (word) =>
      !typed.includes(word) &&
      !terms.some((term) => hasStem(term, stem(word)) || creditInsideWord(word, term) > 0),
  );
  return { ofName: telling.length && 1 - otherWords.length / telling.length, otherWords };
}

function earliness({ stems }: Field, terms: readonly Term[]): number {
  const needed = terms.filter(({ optional }) => !optional);
  const places = needed.map((term) => stems.findIndex((each) => hasStem(term, each)));
  const sum = places.reduce(
    (all, at) => all + (at < 0 ? 0 : 1 / (1 + Math.max(at - OPENING_WORDS, 0) / 3)),
    0,
  );
  return sum && sum / needed.length;
}

const isTelling = (word: string): boolean => !isStopWord(word) && !isPraise(word) && !isFiller(word);

export function matchOf(entry: IndexEntry, reading: Reading): Match {
  const { terms } = reading;
  const { name, text } = packageWords(entry);
  let [earned, possible, whole] = [0, 0, true];
  let subject = { weight: 0, credit: 1 };
  for (const term of terms) {
    const credit = Math.max(
      creditIn(name, term),
      ...wordsLeftFor(term, name, terms).map((word) => creditInsideWord(word, term)),
      PLACE.text * creditIn(text, term),
    );
    earned += credit * term.weight;
    possible += term.weight;
    if (term.weight > subject.weight || (term.weight === subject.weight && credit > 0))
      subject = { weight: term.weight, credit };
    whole &&= credit > 0 || term.optional;
  }
  const { ofName, otherWords } = partsOfName(name, reading);
  const inOrder = shareInOrder([...name.stems, "", ...text.stems], terms);
  return {
    covered: possible && earned / possible,
    whole,
    hasSubject: subject.credit > 0,
    ofName,
    otherWords,
    narrowing: otherWords.filter(isTelling).length,
    inOrder,
    early: earliness(text, terms),
  };
}
