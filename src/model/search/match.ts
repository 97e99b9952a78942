// How well a package's name and text answer a query.
import type { IndexEntry } from "../summary.ts";
import type { Reading, Term } from "./reading.ts";
import { isStopWord, meaningfulWords, stem, wordsOf } from "./terms.ts";

/** What a word is worth by where it stands, against a whole word of the name. */
const PLACE = { text: 0.96, startOfNameWord: 0.9, insideName: 0.85 };
/** `expression` shares a stem with `express`, but is not quite that word. */
const OTHER_ENDING = 0.96;
const SHORTEST_INSIDE = 3;

export interface Match {
  /** The weighted share of the query that the package has, from 0 to 1. */
  covered: number;
  /** It has every word that matters, in some form. */
  whole: boolean;
  /** The share of its name that the query accounts for. */
  ofName: number;
  /** The share of the query's neighbouring words that are neighbours in the package too. */
  inOrder: number;
}

interface Field {
  words: string[];
  stems: string[];
}

const fieldOf = (words: string[]): Field => ({ words, stems: words.map(stem) });

function creditIn({ words, stems }: Field, { word, forms }: Term): number {
  if (words.includes(word)) return 1;
  let best = 0;
  for (const form of forms)
    if (form.credit > best && form.stems.every((each) => stems.includes(each))) best = form.credit;
  return best * OTHER_ENDING;
}

function creditInsideName({ words }: Field, { word, open }: Term): number {
  if (open && words.some((each) => each.startsWith(word))) return PLACE.startOfNameWord;
  const root = stem(word);
  const isInside =
    root.length >= SHORTEST_INSIDE && words.some((each) => each.startsWith(root) || each.endsWith(word));
  return isInside ? PLACE.insideName : 0;
}

const hasStem = ({ forms }: Term, wanted: string | undefined): boolean =>
  wanted !== undefined && forms.some(({ stems }) => stems.includes(wanted));

function shareOfName({ words, stems }: Field, terms: readonly Term[]): number {
  let [matched, all] = [0, 0];
  for (const [index, word] of words.entries()) {
    if (isStopWord(word) || word === "js") continue;
    const isTyped = terms.some(
      (term) => hasStem(term, stems[index]) || (term.open && word.startsWith(term.word)),
    );
    matched += Number(isTyped);
    all++;
  }
  return all && matched / all;
}

function shareInOrder(stems: readonly string[], terms: readonly Term[]): number {
  const needed = terms.filter(({ optional }) => !optional);
  const adjacent = needed.slice(1).filter((second, index) => {
    const first = needed[index] as Term;
    return stems.some((each, at) => hasStem(first, each) && hasStem(second, stems[at + 1]));
  });
  return adjacent.length && adjacent.length / (needed.length - 1);
}

export function matchOf(entry: IndexEntry, { terms }: Reading): Match {
  const name = fieldOf(wordsOf(entry.name));
  const text = fieldOf(meaningfulWords(`${entry.description ?? ""} ${entry.keywords.join(" ")}`));
  let [earned, possible, whole] = [0, 0, true];
  for (const term of terms) {
    const credit = Math.max(
      creditIn(name, term),
      creditInsideName(name, term),
      PLACE.text * creditIn(text, term),
    );
    earned += credit * term.weight;
    possible += term.weight;
    whole &&= credit > 0 || term.optional;
  }
  return {
    covered: possible && earned / possible,
    whole,
    ofName: shareOfName(name, terms),
    inOrder: shareInOrder([...name.stems, "", ...text.stems], terms),
  };
}
