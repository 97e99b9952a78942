// Text that is not Unicode, and does not say what it is.
import { analyse } from "chardet";

const SAMPLE_BYTES = 8000;
// Bytes 0x80 to 0x9f of Windows-1252. Some Node releases decode that label as Latin-1, which lacks them.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** The first wins where too little text tells them apart. */
const OTHER_SCRIPTS = ["GB18030", "Shift_JIS", "EUC-KR", "Big5", "EUC-JP", "windows-1251"];

/** Takes a string of one character a byte. */
export const windows1252 = (latin1: string): string =>
  latin1.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));

/** Latin text has its accents one or two at a time, where other scripts fill whole words with high bytes. */
function looksLatin(sample: string): boolean {
  const runs = sample.match(/[\x80-\xff]+/g) ?? [];
  const words = runs.filter((run) => new Set(run).size > 2);
  return words.join("").length * 3 <= runs.join("").length;
}

function otherScript(latin1: string): string | null {
  // The English and the code around such words would outvote them.
  const words = latin1.split(/[ \t\r\n]/).filter((word) => /[\x80-\xff]/.test(word));
  const sample = words.join(" ").slice(0, SAMPLE_BYTES);
  if (looksLatin(sample)) return null;
  const guesses = analyse(Buffer.from(sample, "latin1"))
    .map(({ name, confidence }) => ({ name, confidence, rank: OTHER_SCRIPTS.indexOf(name) }))
    .filter(({ rank, confidence }) => rank >= 0 && confidence > 0)
    .sort((a, b) => b.confidence - a.confidence || a.rank - b.rank);
  return guesses[0]?.name ?? null;
}

export function decodeCodePage(bytes: Buffer): string {
  const latin1 = bytes.toString("latin1");
  const label = otherScript(latin1);
  return label ? new TextDecoder(label).decode(bytes) : windows1252(latin1);
}
