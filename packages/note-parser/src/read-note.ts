// Reads a note name in one pass.
import type { Grammar } from "./grammar.ts";
import { accidentalsOf, frequencyOf, LETTERS, modulo, semitonesOf } from "./pitch.ts";

/** A note. `oct`, `midi` and `freq` are absent when its name has no octave. */
export interface Note {
  /** Upper case. */
  letter: string;
  /** The accidentals, as `#` or `b` repeated. */
  acc: string;
  /** The pitch class: `letter + acc`. */
  pc: string;
  /** 0 for C, up to 6 for B. */
  step: number;
  /** The count of sharps, or minus the count of flats. */
  alt: number;
  /** Semitones above C, from 0 to 11. */
  chroma: number;
  oct?: number;
  /** Not limited to 0–127. */
  midi?: number;
  /** In hertz. */
  freq?: number;
  /** What follows the note, trimmed. Present only when it was parsed as a tonic. */
  tonicOf?: string;
}

const LOWER_CASE_BIT = 0x20;
const LOWER_A = 0x61;
const ZERO = 0x30;
const LINE_BREAK = /[\n\r\u2028\u2029]/;

/** The step of the first letter, or -1. */
function readStep(name: string): number {
  const fromA = (name.charCodeAt(0) | LOWER_CASE_BIT) - LOWER_A;
  return fromA >= 0 && fromA < 7 ? (fromA + 5) % 7 : -1;
}

function isDigitAt(name: string, at: number): boolean {
  if (at >= name.length) return false;
  const digit = name.charCodeAt(at) - ZERO;
  return digit >= 0 && digit <= 9;
}

/** Where the octave ends; `start` itself if there is none. */
function skipOctave(name: string, start: number): number {
  const firstDigit = start < name.length && name.charAt(start) === "-" ? start + 1 : start;
  let end = firstDigit;
  while (isDigitAt(name, end)) end++;
  return end === firstDigit ? start : end;
}

function readOctave(name: string, start: number, end: number): number {
  // Adding zero turns the octave "-0" into 0.
  return end === start + 1 ? name.charCodeAt(start) - ZERO : Number(name.slice(start, end)) + 0;
}

function describe(step: number, alt: number, oct: number | undefined, tuning: number | undefined): Note {
  const letter = LETTERS.charAt(step);
  const acc = accidentalsOf(alt);
  const pc = letter + acc;
  const position = semitonesOf(step) + alt;
  const chroma = modulo(position, 12);
  if (oct === undefined) return { letter, acc, pc, step, alt, chroma };
  const midi = position + 12 * (oct + 1);
  return { letter, acc, pc, step, alt, chroma, oct, midi, freq: frequencyOf(midi, tuning) };
}

export function readNote(grammar: Grammar, name: unknown, isTonic?: boolean, tuning?: number): Note | null {
  if (typeof name !== "string" || name === "") return null;
  const step = readStep(name);
  if (step === -1) return null;
  const { alt, end: octaveStart } = grammar.readAccidentals(name);
  const octaveEnd = skipOctave(name, octaveStart);
  const rest = octaveEnd === name.length ? "" : name.slice(octaveEnd).trim();
  if (rest !== "" && (!isTonic || LINE_BREAK.test(rest))) return null;

  const oct = octaveEnd === octaveStart ? undefined : readOctave(name, octaveStart, octaveEnd);
  const note = describe(step, alt, oct, tuning);
  if (isTonic) note.tonicOf = rest;
  return note;
}
