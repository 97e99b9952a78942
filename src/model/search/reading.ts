// What the words of a query may mean, judged by the words that the index holds.
import { isStopWord, stem, stemOnce, wordsOf } from "./terms.ts";
import { isWithinSlips, spellingsNear } from "./typos.ts";
import { isFiller, isGeneric, relativesOf, synonymsOf } from "./wording.ts";

const MOST_TERMS = 8;
const COMPLETIONS = 3;
const CORRECTIONS = 2;
/** A word in fewer than one package of this many may be a slip. */
const RARE_ONE_IN = 5000;
/** A correction must be this many times commoner than the word. */
const LIKELIER = 8;
const FAR_SLIPS = { leastLength: 7, termsCompared: 200 };
/** What a word weighs, against another that is as rare. */
const WEIGHT = { filler: 0.1, generic: 0.5 };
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
  /** It is the last word, and unfinished. */
  open: boolean;
  /** How many packages have its likeliest form. */
  packages: number;
  /** Hardly any package has it as typed. */
  rare: boolean;
  /** The stem that was most likely meant, where the word looks like a slip. */
  meant?: string;
  /** The spellings one slip away that are commoner words. */
  respellings: string[];
}

export interface Reading {
  text: string;
  /** Every word, stop words too. */
  words: string[];
  terms: Term[];
  /** The name that was typed, without punctuation; then with or without `js`, and with a leading dot spelt out. */
  nameKeys: string[];
  /** The last word is likelier to be the start of a longer one than finished. */
  unfinished: boolean;
  /** A word was taken for a slip by an index too small to know which words exist. */
  isGuess: boolean;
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
    ...formsOf(
      relativesOf(word).map((each) => [each]),
      CREDIT.likely,
    ),
    // A protocol or a format is often named with its version: ssh2, sqlite3.
    ...formsOf([[`${word}2`], [`${word}3`]], CREDIT.likely),
    ...(index === words.length - 1
      ? formsOf(
          finishedStems(word).map((each) => [each]),
          CREDIT.likely,
        )
      : []),
  ];
}

const UNCORRECTED = { corrections: [], respellings: [] };

async function correctionsOf(
  vocabulary: Vocabulary,
  word: string,
  least: number,
): Promise<{ corrections: [string, number][]; respellings: string[] }> {
  const likely = (counts: Iterable<[string, number]>): [string, number][] =>
    [...counts].filter(([, count]) => count > least).sort((a, b) => b[1] - a[1]);
  const spellings = spellingsNear(word);
  if (spellings.length === 0) return UNCORRECTED;
  const stems = spellings.map(stemOnce);
  const near = likely((await vocabulary.countTerms(stems)).counts);
  const found = new Set(near.map(([term]) => term));
  const respellings = spellings.filter((_, at) => found.has(stems[at] as string));
  if (near.length > 0 || word.length < FAR_SLIPS.leastLength)
    return { corrections: near.slice(0, CORRECTIONS), respellings };
  const alike = await vocabulary.commonestTerms(word.slice(0, 2), FAR_SLIPS.termsCompared);
  const root = stem(word);
  const far = likely([...alike].filter(([term]) => isWithinSlips(root, term, 2)));
  return { corrections: far.slice(0, 1), respellings };
}

async function readTerm(
  vocabulary: Vocabulary,
  { total, counts: known }: { total: number; counts: Counts },
  { word, isLast, optional, forms: plain }: Pick<Term, "word" | "optional" | "forms"> & { isLast: boolean },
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

  const completions =
    isLast && word.length > 1 ? [...(await vocabulary.commonestTerms(word, COMPLETIONS))] : [];
  for (const [term, count] of completions)
    if (term !== stem(word)) add(term, count, count > own ? CREDIT.likely : CREDIT.unlikely);
  const open = isLast && (word.length === 1 || isRare(own) || completions.some(([, count]) => count > own));
  const rare = isRare(commonest());
  const { corrections, respellings } =
    rare && !optional ? await correctionsOf(vocabulary, word, own * LIKELIER) : UNCORRECTED;
  for (const [term, count] of corrections) add(term, count, CREDIT.corrected);
  const [split] = formsOf(splitsOf(word), CREDIT.split).sort((a, b) => countOf(b) - countOf(a));
  const weight = Math.log(2 + total / (1 + commonest()));
  if (split && countOf(split) > own && !isRare(countOf(split))) forms.push(split);
  const meant = corrections[0]?.[0];
  return {
    word,
    forms,
    weight: weight * (optional ? WEIGHT.filler : isGeneric(word) ? WEIGHT.generic : 1),
    optional,
    open,
    rare,
    meant,
    respellings,
    packages: commonest(),
  };
}

function nameKeysOf(text: string, words: readonly string[]): string[] {
  const key = words.join("");
  if (!key) return [];
  return [key, /..js$/.test(key) ? key.slice(0, -2) : `${key}js`, ...(text[0] === "." ? [`dot${key}`] : [])];
}

export async function readQuery(text: string, vocabulary: Vocabulary): Promise<Reading> {
  const words = wordsOf(text);
  // The `in` of `react-in` is on its way to a longer word.
  const isBeingTyped = (word: string, at: number): boolean =>
    at > 0 && at === words.length - 1 && (word.length === 1 || !text.includes(" "));
  const meaningful = [...new Set(words.filter((word, at) => !isStopWord(word) || isBeingTyped(word, at)))];
  const allFillers = meaningful.every(isFiller);
  const isOptional = (word: string): boolean => !allFillers && isFiller(word);
  const kept = (
    meaningful.length > MOST_TERMS ? meaningful.filter((word) => !isOptional(word)) : meaningful
  ).slice(0, MOST_TERMS);
  const drafts = kept.map((word, index) => ({
    word,
    isLast: word === words.at(-1),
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
  const terms = await Promise.all(drafts.map((draft) => readTerm(vocabulary, known, draft)));
  const unfinished = terms.find(({ word }) => word === words.at(-1))?.open ?? true;
  const isGuess = known.total < RARE_ONE_IN && terms.some(({ meant }) => meant);
  return { text, words, terms, nameKeys: nameKeysOf(text, words), unfinished, isGuess };
}

/** The names without punctuation that the query may be a slip for. Words with spaces between are corrected as words. */
export function slipKeysOf({ text, words, terms }: Reading): string[] {
  if (!text.includes(" ")) return spellingsNear(words.join(""));
  return terms.flatMap(({ word, respellings }) =>
    respellings.map((other) => words.with(words.indexOf(word), other).join("")),
  );
}
