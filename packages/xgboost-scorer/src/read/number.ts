// Reads a number from text, more strictly than `Number`, which takes "" for 0 and knows hexadecimal.

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WORD = /^[+-]?(?:nan|(inf(?:inity)?))$/i;

/** Takes decimals, and `nan` and `inf` as C and Python print them. Anything else gives undefined. */
export function parseNumber(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  const word = WORD.exec(text);
  if (!word) return undefined;
  if (!word[1]) return Number.NaN;
  return text.startsWith("-") ? -Infinity : Infinity;
}
