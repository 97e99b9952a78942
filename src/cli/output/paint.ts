import type { Line, Tone } from "./text.ts";

const CODES: Record<Tone, [on: number, off: number]> = {
  strong: [1, 22],
  dim: [2, 22],
  accent: [36, 39],
  good: [32, 39],
  warn: [33, 39],
  bad: [31, 39],
};

export const isTerminal = (stream: NodeJS.WriteStream): boolean =>
  stream.isTTY === true && process.env.TERM !== "dumb";

export const wantsColour = (stream: NodeJS.WriteStream): boolean =>
  isTerminal(stream) && !process.env.NO_COLOR;

export const paint = (line: Line, colour: boolean): string =>
  line
    .map(({ text, tone }) =>
      colour && tone ? `\x1b[${CODES[tone][0]}m${text}\x1b[${CODES[tone][1]}m` : text,
    )
    .join("")
    .trimEnd();
