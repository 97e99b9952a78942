const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const LENGTH = { least: 4, most: 30 };

/** Every spelling one slip away: a letter dropped, added, changed, or swapped with the next. */
export function spellingsNear(word: string): string[] {
  if (word.length < LENGTH.least || word.length > LENGTH.most) return [];
  const near = new Set<string>();
  for (let at = 0; at <= word.length; at++) {
    const [before, after] = [word.slice(0, at), word.slice(at)];
    near.add(before + after.slice(1)).add(before + after.slice(1, 2) + after.slice(0, 1) + after.slice(2));
    for (const letter of LETTERS) near.add(before + letter + after).add(before + letter + after.slice(1));
  }
  near.delete(word);
  return [...near];
}
