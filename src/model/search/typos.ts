// Slips of the fingers: a letter dropped, added, changed, or swapped with the next.
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const LENGTH = { least: 4, most: 30 };

/** Each comes once: of a run of one letter, only the last is dropped or added to. */
export function slipsOf(word: string, alphabet: readonly string[]): string[] {
  const near: string[] = [];
  for (let at = 0; at <= word.length; at++) {
    const [before, after, rest] = [word.slice(0, at), word.slice(at), word.slice(at + 1)];
    const [own, next] = [word[at], word[at + 1]];
    if (own && own !== next) near.push(before + rest);
    if (next && own !== next) near.push(before + next + own + rest.slice(1));
    for (const letter of alphabet) {
      if (letter === own) continue;
      near.push(before + letter + after);
      if (own) near.push(before + letter + rest);
    }
  }
  return near;
}

/** Every spelling one slip away. A word that is very short or very long has none. */
export const spellingsNear = (word: string): string[] =>
  word.length < LENGTH.least || word.length > LENGTH.most || !/^[a-z0-9]+$/.test(word)
    ? []
    : slipsOf(word, LETTERS);

export function isWithinSlips(a: string, b: string, slips: number): boolean {
  if (a === b) return true;
  if (slips === 0 || Math.abs(a.length - b.length) > slips) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  const skipping = (inA: number, inB: number): boolean =>
    isWithinSlips(a.slice(at + inA), b.slice(at + inB), slips - 1);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at];
  return skipping(1, 1) || skipping(1, 0) || skipping(0, 1) || (swapped && skipping(2, 2));
}
