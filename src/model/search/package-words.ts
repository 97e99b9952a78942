// A package's name and text as words and stems. One keystroke's candidates are mostly the last one's, so they are held.
import { meaningfulWords, stem, type Worded, wordsOf } from "./terms.ts";

const MOST_HELD = 4000;
/** What a package is stands before the first of these: "Instrumentation for the express web framework". */
const END_OF_HEAD = /\b(?:for|to|with|that|which|of|in|on|using|and)\b|[.,:;(]\s/i;

export interface Field {
  words: string[];
  stems: string[];
}

export interface PackageWords {
  name: Field;
  /** Its description and keywords. */
  text: Field;
  /** The stems with which its description says what it is. */
  head: string[];
}

const fieldOf = (words: string[]): Field => ({ words, stems: words.map(stem) });

const held = new Map<string, PackageWords & { source: string }>();

export function packageWords({ name, description, keywords }: Worded): PackageWords {
  const source = `${description ?? ""}\n${keywords.join(" ")}`;
  const earlier = held.get(name);
  if (earlier?.source === source) return earlier;
  const head = wordsOf(description?.split(END_OF_HEAD, 1)[0] ?? "").map(stem);
  const words = { source, name: fieldOf(wordsOf(name)), text: fieldOf(meaningfulWords(source)), head };
  if (held.size >= MOST_HELD) held.clear();
  held.set(name, words);
  return words;
}
