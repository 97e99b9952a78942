// How a package's name compares with the query taken as a name.
import type { Reading } from "./reading.ts";
import { wordsOf } from "./terms.ts";

/**
 * `same`: but for case, punctuation or a final `js`. The rest start with the query: `in-scope` with `@ba`,
 * `started-by-words` with `react r`, and `started` with `rea`.
 */
export type NameLikeness = "same" | "in-scope" | "started-by-words" | "started" | "other";

const SHORTEST_PART = 4;

/** Case can tell two packages apart: the name as typed, then in lower case, or failing those in any case. */
export function exactNames(names: readonly string[], text: string): string[] {
  const lower = text.toLowerCase();
  const alike = names.filter((name) => name.length === text.length && name.toLowerCase() === lower);
  const likeliest = [...new Set([text, lower])].filter((name) => alike.includes(name));
  return likeliest.length > 0 ? likeliest : alike.sort();
}

export function likenessOf(name: string, { text, words, nameKeys, unfinished }: Reading): NameLikeness {
  const [typed] = nameKeys;
  const own = wordsOf(name);
  const key = own.join("");
  if (nameKeys.includes(key)) return "same";
  if (text[0] === "@") return name.startsWith(text.toLowerCase()) ? "in-scope" : "other";
  if (!typed || !key.startsWith(typed)) return "other";
  if (unfinished) return words.length > 1 && own[0] === words[0] ? "started-by-words" : "started";
  // A word in its own right: `tailwind` starts tailwindcss, but `stripe` not strip-eof, nor `ui` uid.
  const endsWithWord = own.some((_, at) => own.slice(0, at + 1).join("") === typed);
  return endsWithWord || (typed.length >= SHORTEST_PART && own[0]?.startsWith(typed)) ? "started" : "other";
}
