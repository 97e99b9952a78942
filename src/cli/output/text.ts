// Text on its way to the terminal. Tones stay apart from it until the end, so no text can carry an escape sequence.

export type Tone = "strong" | "dim" | "accent" | "good" | "warn" | "bad";

export interface Span {
  text: string;
  tone?: Tone;
}

export type Line = Span[];

/** What views write. `null` and `false` leave a part out. */
export type Text = string | Span | null | undefined | false | readonly Text[];

const MARKS_THAT_REORDER = /[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;
const BREAKS = /[\t-\r\u0085\u2028\u2029]+/g;
const CONTROLS = /\p{Cc}/gu;

const stripControls = (text: string): string =>
  text.toWellFormed().replace(BREAKS, " ").replace(CONTROLS, "").replace(MARKS_THAT_REORDER, "");

export function line(...parts: Text[]): Line {
  return parts.flatMap((part): Line => {
    if (!part) return [];
    if (typeof part === "string") return line({ text: part });
    if (!("text" in part)) return line(...part);
    const text = stripControls(part.text);
    return text ? [{ ...part, text }] : [];
  });
}

const BLANK: Line = [];

const styleFor =
  (tone: Tone) =>
  (...parts: Text[]): Line =>
    line(parts).map((span) => ({ tone, ...span }));

export const strong = styleFor("strong");
export const dim = styleFor("dim");
export const accent = styleFor("accent");
export const good = styleFor("good");
export const warn = styleFor("warn");
export const bad = styleFor("bad");

/** The parts that are not empty, with a separator between them. */
export const joined = (parts: readonly Text[], separator: Text = dim(" · ")): Line =>
  parts
    .map((part) => line(part))
    .filter((part) => part.length > 0)
    .flatMap((part, index) => line(index > 0 && separator, part));

/** The blocks that are not empty, with a blank line between them. */
export const stacked = (...blocks: (readonly Line[] | null | false)[]): Line[] =>
  blocks
    .map((block) => block || [])
    .filter((block) => block.length > 0)
    .flatMap((block, index) => (index > 0 ? [BLANK, ...block] : block));
