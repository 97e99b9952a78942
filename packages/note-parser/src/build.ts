// Writes note names from steps, MIDI numbers and frequencies.
import { A4_MIDI, accidentalsOf, hertzOfA4, LETTERS, modulo } from "./pitch.ts";

/** What `build` needs. The result of `parse` will do. */
export interface Spelling {
  step: number | string;
  alt?: number | null;
  oct?: number | null;
}

export interface SpellingOptions {
  /** Writes black keys with sharps. Default: flats. */
  sharps?: boolean;
}

/** The note nearest to a frequency. */
export interface NearestNote {
  note: string;
  midi: number;
  /** How far the frequency lies above the note, from -50 to 50. */
  cents: number;
}

const MAX_ACCIDENTALS = 1_000_000;
const WITH_FLATS = ["C", "Db", "D", "Eb", "E", "F", "Gb", "G", "Ab", "A", "Bb", "B"];
const WITH_SHARPS = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

function spell(step: unknown, alt: unknown, oct: unknown): string | null {
  const index = typeof step === "string" && /^\d$/.test(step) ? Number(step) : step;
  if (typeof index !== "number" || !Number.isInteger(index) || index < 0 || index > 6) return null;
  let name = LETTERS.charAt(index);
  if (typeof alt === "number") {
    if (!Number.isInteger(alt) || Math.abs(alt) > MAX_ACCIDENTALS) return null;
    name += accidentalsOf(alt);
  }
  if (typeof oct !== "number") return name;
  return Number.isSafeInteger(oct) ? name + oct : null;
}

/** A note's name from its step (0–6), alteration and octave, or `null` if they are not whole and in range. */
export function build(
  step: Spelling | number | string | null | undefined,
  alt?: number | null,
  oct?: number | null,
): string | null {
  return typeof step === "object" && step !== null
    ? spell(step.step, step.alt, step.oct)
    : spell(step, alt, oct);
}

/** The name of the note nearest to a MIDI number, which may lie outside 0–127; `null` for a non-number. */
export function fromMidi(midi: number, options?: SpellingOptions): string | null {
  const nearest = typeof midi === "number" ? Math.round(midi) : Number.NaN;
  if (!Number.isSafeInteger(nearest)) return null;
  const names = options?.sharps ? WITH_SHARPS : WITH_FLATS;
  return `${names[modulo(nearest, 12)]}${Math.floor(nearest / 12) - 1}`;
}

/** The note nearest to a frequency, or `null` unless the frequency and the tuning of A4 are positive. */
export function fromFreq(hertz: number, tuning?: number, options?: SpellingOptions): NearestNote | null {
  const a4 = hertzOfA4(tuning);
  if (typeof hertz !== "number" || a4 < 0) return null;
  const exact = A4_MIDI + 12 * Math.log2(hertz / a4);
  // Adding zero turns -0 into 0.
  const midi = Math.round(exact) + 0;
  const note = fromMidi(midi, options);
  return note === null ? null : { note, midi, cents: 100 * (exact - midi) };
}
