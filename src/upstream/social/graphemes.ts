// Counts and shortens text by what a reader sees as characters.

const segmenter = new Intl.Segmenter("en", { granularity: "grapheme" });

/** How far back a cut may move to fall between words, in graphemes. */
const WORD_REACH = 15;

const graphemesOf = (text: string): string[] => Array.from(segmenter.segment(text), ({ segment }) => segment);

export const countGraphemes = (text: string): number => graphemesOf(text).length;

/** The highest count up to `most` that fits, or 0. */
export function mostThatFit(most: number, fits: (count: number) => boolean): number {
  let [low, high] = [0, most];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (fits(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** `text` if it fits; otherwise as much of its start as does, with an ellipsis; otherwise nothing. */
export function shortenToFit(text: string, fits: (text: string) => boolean): string {
  if (fits(text)) return text;
  const graphemes = graphemesOf(text);
  const start = (count: number): string => (count > 0 ? `${graphemes.slice(0, count).join("")}…` : "");
  const count = mostThatFit(graphemes.length - 1, (count) => fits(start(count)));
  const space = graphemes.lastIndexOf(" ", count);
  return start(space > 0 && count - space <= WORD_REACH && fits(start(space)) ? space : count);
}

/** At most `most` graphemes, the ellipsis included. */
export function shorten(text: string, most: number): string {
  const graphemes = graphemesOf(text);
  return graphemes.length <= most ? text : `${graphemes.slice(0, most - 1).join("")}…`;
}
