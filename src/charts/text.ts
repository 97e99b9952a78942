// Text inside SVG: escaping it, and fitting it without a browser to measure it.

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** For content and double-quoted attributes. Characters that XML forbids become spaces. */
export const escapeText = (text: string): string =>
  text.replace(/[&<>"\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, (character) => ESCAPES[character] ?? " ");

/** Upper bounds, in ems, for DejaVu Sans, which is wider than the usual system fonts. */
function emsOf(character: string): number {
  if (" .,:;'|ijlIJ".includes(character)) return 0.33;
  if ("-/()!frt".includes(character)) return 0.41;
  if ("mwMW@%".includes(character) || character > "\u02ff") return 1;
  return /[A-Z+&#<=>~^]/.test(character) ? 0.8 : 0.64;
}

export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const character of text) ems += emsOf(character);
  return ems * fontSize;
}

/** Bold text is as wide as regular text of this many times its size. */
export const BOLD = 1.16;

const graphemes = new Intl.Segmenter("en");

/** Cuts text that is too wide, and ends it with an ellipsis. */
export function fitText(text: string, fontSize: number, width: number): string {
  if (textWidth(text, fontSize) <= width) return text;
  let room = width - fontSize;
  let kept = "";
  for (const { segment } of graphemes.segment(text)) {
    room -= textWidth(segment, fontSize);
    if (room < 0) break;
    kept += segment;
  }
  return `${kept.trimEnd()}…`;
}

/** A fraction as an SVG length. */
export const percent = (fraction: number): string => `${Math.round(fraction * 10_000) / 100}%`;
