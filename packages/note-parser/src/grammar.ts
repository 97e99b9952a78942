// The form of a note name: which accidentals there are, and the same grammar as a regular expression.

/** A run of accidentals: how far it moves the note, and where in the name it ends. */
interface Run {
  alt: number;
  end: number;
}

export interface Grammar {
  /** Reads the accidentals that follow the letter. */
  readAccidentals(name: string): Run;
  pattern: RegExp;
}

const UNICODE_RUN = /[♯𝄪]+|[♭𝄫]+|♮/uy;
const UNICODE_ALTS: Record<string, number> = { "♯": 1, "𝄪": 2, "♭": -1, "𝄫": -2, "♮": 0 };

function asciiAlt(sign: string): number {
  if (sign === "#") return 1;
  if (sign === "b") return -1;
  return sign === "x" ? 2 : 0;
}

function readAscii(name: string): Run {
  const sign = name.length > 1 ? name.charAt(1) : "";
  const alt = asciiAlt(sign);
  let end = 1;
  if (alt !== 0) while (end < name.length && name.charAt(end) === sign) end++;
  return { alt: alt * (end - 1), end };
}

function readAsciiOrUnicode(name: string): Run {
  UNICODE_RUN.lastIndex = 1;
  const run = UNICODE_RUN.exec(name)?.[0];
  if (run === undefined) return readAscii(name);
  let alt = 0;
  for (const sign of run) alt += UNICODE_ALTS[sign] as number;
  return { alt, end: 1 + run.length };
}

/** `(?=(…))\2` takes a group whole, and the other lookaheads do the same, so a failed match is linear. */
function patternWith(accidentals: string, flags: string): RegExp {
  const octave = String.raw`(-?\d+(?!\d)|(?!-?\d))`;
  const rest = String.raw`\s*(?!\s)(\S(?:.*\S)?|)\s*`;
  return new RegExp(String.raw`^([A-Ga-g])(?=(${accidentals}|))\2${octave}${rest}$`, flags);
}

export const ASCII: Grammar = { readAccidentals: readAscii, pattern: patternWith("#+|b+|x+", "") };

export const UNICODE: Grammar = {
  readAccidentals: readAsciiOrUnicode,
  pattern: patternWith(`#+|b+|x+|${UNICODE_RUN.source}`, "u"),
};
