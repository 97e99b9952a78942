// Binds the functions that read note names to one grammar.
import { build, fromFreq, fromMidi } from "./build.ts";
import { ASCII, UNICODE } from "./grammar.ts";
import { frequencyOf } from "./pitch.ts";
import { type Note, readNote } from "./read-note.ts";
import { transposeNote } from "./transpose.ts";

export interface Options {
  /** Also reads `♯`, `♭`, `♮`, `𝄪` and `𝄫`. Results are still written with `#` and `b`. */
  unicode?: boolean;
}

/** One key of `parse(name)`, or `undefined`. Further arguments are ignored, so it is safe in `Array.map`. */
export type Getter<Key extends keyof Note> = (name: unknown) => Note[Key] | undefined;

export interface NoteParser {
  /** The parts of a note name, or `null`. With `isTonic`, text may follow the note. `tuning` is A4 in hertz. */
  parse: (name: unknown, isTonic?: boolean, tuning?: number) => Note | null;
  /** The MIDI number of a name with an octave, or of a number from 0 up to 128; otherwise `null`. */
  midi: (note: unknown) => number | null;
  /** The frequency of `midi(note)` in hertz, or `null`. `tuning` is A4 in hertz. */
  freq: (note: unknown, tuning?: number) => number | null;
  /** The note an interval away, such as `M3`, `3M` or `-P5`; `null` if either is not valid. */
  transpose: (name: unknown, interval: string) => string | null;
  /** A pattern whose groups 1 to 4 are the letter, accidentals, octave and rest. */
  regex: () => RegExp;
  letter: Getter<"letter">;
  acc: Getter<"acc">;
  pc: Getter<"pc">;
  step: Getter<"step">;
  alt: Getter<"alt">;
  chroma: Getter<"chroma">;
  oct: Getter<"oct">;
  build: typeof build;
  fromMidi: typeof fromMidi;
  fromFreq: typeof fromFreq;
}

const PLAIN_DECIMAL = /^\+?(?:\d+(?:\.\d*)?|\.\d+)$/;

function readMidiNumber(value: unknown): number | null {
  const number = typeof value === "string" && PLAIN_DECIMAL.test(value.trim()) ? Number(value) : value;
  return typeof number === "number" && number >= 0 && number < 128 ? number : null;
}

/** All of the library's functions, reading names as the options say. */
export function create(options?: Options): NoteParser {
  const grammar = options?.unicode ? UNICODE : ASCII;
  const midi = (note: unknown): number | null => readNote(grammar, note)?.midi ?? readMidiNumber(note);
  return {
    parse: (name, isTonic, tuning) => readNote(grammar, name, isTonic, tuning),
    midi,
    freq: (note, tuning) => {
      const number = midi(note);
      return number === null ? null : frequencyOf(number, tuning);
    },
    transpose: (name, interval) => transposeNote(readNote(grammar, name), interval),
    regex: () => grammar.pattern,
    letter: (name) => readNote(grammar, name)?.letter,
    acc: (name) => readNote(grammar, name)?.acc,
    pc: (name) => readNote(grammar, name)?.pc,
    step: (name) => readNote(grammar, name)?.step,
    alt: (name) => readNote(grammar, name)?.alt,
    chroma: (name) => readNote(grammar, name)?.chroma,
    oct: (name) => readNote(grammar, name)?.oct,
    build,
    fromMidi,
    fromFreq,
  };
}
