// What the words of a query may mean, judged by the words that the index holds.
import { isStopWord, stem, wordsOf } from "./terms.ts";
import { isWithinSlips, spellingsNear } from "./typos.ts";
import { isFiller, synonymsOf } from "./wording.ts";

const MOST_TERMS = 8;
const COMPLETIONS = 3;
const CORRECTIONS = 2;
/** A word in fewer than one package of this many may be a slip. */
const RARE_ONE_IN = 5000;
/** A correction must be this many times commoner than the word. */
const LIKELIER = 8;
const FAR_SLIPS = { leastLength: 7, termsCompared: 200 };
const ENDINGS = ["ing", "ion", "or", "ies", "ation"];

/** What a match is worth, against one of the word as typed. */
const CREDIT = { joined: 1, split: 0.9, synonym: 0.85, likely: 0.9, unlikely: 0.6, corrected: 0.9 };

/** How many packages hold each term. */
type Counts = ReadonlyMap<string, number>;

export interface Vocabulary {
  /** Terms that no package holds are left out. `total` is the number of packages. */
  countTerms(terms: readonly string[]): Promise<{ total: number; counts: Counts }>;
  /** The commonest first. */
  commonestTerms(prefix: string, limit: number): Promise<Counts>;
}

/** One way for a package to match a word: by holding all of these stems. */
export interface Form {
  stems: string[];
  credit: number;
}

export interface Term {
  word: string;
  forms: Form[];
  /** Rarer words say more. */
  weight: number;
  /** It can add to a match, but a package is not drawn for it. */
  optional: boolean;
  /** The last word, which may not be finished. */
  open: boolean;
  /** Hardly any package has it as typed. */
  rare: boolean;
}

export interface Reading {
  text: string;
  /** Every word, stop words too. */
  words: string[];
  terms: Term[];
}

const formsOf = (ways: readonly string[][], credit: number): Form[] =>
  ways.map((stems) => ({ stems, credit }));

function splitsOf(word: string): string[][] {
  const places = Array.from({ length: Math.max(word.length - 4, 0) }, (_, index) => index + 3);
  return word.length > 24 ? [] : places.map((at) => [stem(word.slice(0, at)), stem(word.slice(at))]);
}

/** `parsin` is on its way to `parsing`, whose stem is shorter than what has been typed. */
const finishedStems = (word: string): string[] =>
  ENDINGS.flatMap((ending) =>
    [...ending].flatMap((_, at) =>
      at > 0 && word.endsWith(ending.slice(0, at)) ? [stem(word + ending.slice(at))] : [],
    ),
  );

/** The forms that need no search of the vocabulary. */
function plainForms(words: readonly string[], index: number): Form[] {
  const word = words[index] ?? "";
  const pairs = [words.slice(Math.max(index - 1, 0), index + 1), words.slice(index, index + 2)].filter(
    (pair) => pair.length === 2,
  );
  const synonyms = [[word], ...pairs].flatMap((run) => synonymsOf(...run.map(stem)));
  const bare = /^(.{3,})js$/.exec(word)?.[1];
  return [
    ...formsOf(
      [...pairs.map((pair) => [stem(pair.join(""))]), ...(bare ? [[stem(bare)]] : [])],
      CREDIT.joined,
    ),
    ...formsOf(synonyms, CREDIT.synonym),
    ...(index === words.length - 1
      ? formsOf(
          finishedStems(word).map((each) => [each]),
          CREDIT.likely,
        )
      : []),
  ];
}

async function correctionsOf(
  vocabulary: Vocabulary,
  word: string,
  least: number,
): Promise<[string, number][]> {
  const likely = (counts: Iterable<[string, number]>): [string, number][] =>
    [...counts].filter(([, count]) => count > least).sort((a, b) => b[1] - a[1]);
  const spellings = spellingsNear(word);
  if (spellings.length === 0) return [];
  const near = likely((await vocabulary.countTerms(spellings.map(stem))).counts);
  if (near.length > 0 || word.length < FAR_SLIPS.leastLength) return near.slice(0, CORRECTIONS);
  const alike = await vocabulary.commonestTerms(word.slice(0, 2), FAR_SLIPS.termsCompared);
  return likely([...alike].filter(([term]) => isWithinSlips(stem(word), term, 2))).slice(0, 1);
}

async function readTerm(
  vocabulary: Vocabulary,
  { total, counts: known }: { total: number; counts: Counts },
  { word, open, optional, forms: plain }: Omit<Term, "weight" | "rare">,
): Promise<Term> {
  const counts = new Map(known);
  const countOf = ({ stems }: Pick<Form, "stems">): number =>
    Math.min(...stems.map((each) => counts.get(each) ?? 0));
  const own = counts.get(stem(word)) ?? 0;
  const forms = [{ stems: [stem(word)], credit: 1 }, ...plain.filter((form) => countOf(form) > 0)];
  const add = (term: string, count: number, credit: number): void => {
    counts.set(term, count);
    forms.push({ stems: [term], credit });
  };
  const isRare = (count: number): boolean => count <= total / RARE_ONE_IN;
  const commonest = (): number =>
    Math.max(...forms.filter(({ credit }) => credit > CREDIT.unlikely).map(countOf));

  if (open && word.length > 1) {
    for (const [term, count] of await vocabulary.commonestTerms(word, COMPLETIONS))
      if (term !== stem(word)) add(term, count, count > own ? CREDIT.likely : CREDIT.unlikely);
  }
  const rare = isRare(commonest());
  if (rare && !optional)
    for (const [term, count] of await correctionsOf(vocabulary, word, own * LIKELIER))
      add(term, count, CREDIT.corrected);
  const [split] = formsOf(splitsOf(word), CREDIT.split).sort((a, b) => countOf(b) - countOf(a));
  const weight = Math.log(2 + total / (1 + commonest()));
  if (split && countOf(split) > own && !isRare(countOf(split))) forms.push(split);
  return { word, forms, weight: optional ? weight / 10 : weight, optional, open, rare };
}

export async function readQuery(text: string, vocabulary: Vocabulary): Promise<Reading> {
  const words = wordsOf(text);
  const meaningful = [...new Set(words.filter((word) => !isStopWord(word)))];
  const allFillers = meaningful.every(isFiller);
  const isOptional = (word: string): boolean => !allFillers && isFiller(word);
  const kept = (
    meaningful.length > MOST_TERMS ? meaningful.filter((word) => !isOptional(word)) : meaningful
  ).slice(0, MOST_TERMS);
  const drafts = kept.map((word, index) => ({
    word,
    open: word === words.at(-1),
    optional: isOptional(word),
    forms: plainForms(kept, index),
  }));
  const known = await vocabulary.countTerms(
    drafts.flatMap(({ word, forms }) => [
      stem(word),
      ...splitsOf(word).flat(),
      ...forms.flatMap(({ stems }) => stems),
    ]),
  );
  return { text, words, terms: await Promise.all(drafts.map((draft) => readTerm(vocabulary, known, draft))) };
}

/** The name that was typed, without punctuation, and as it would be with or without `js`. */
export function nameKeysOf({ words }: Reading): string[] {
  const key = words.join("");
  return key ? [key, /..js$/.test(key) ? key.slice(0, -2) : `${key}js`] : [];
}
