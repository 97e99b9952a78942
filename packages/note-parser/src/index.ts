import { create } from "./create.ts";

export type { NearestNote, Spelling, SpellingOptions } from "./build.ts";
export { build, fromFreq, fromMidi } from "./build.ts";
export type { Getter, NoteParser, Options } from "./create.ts";
export type { Note } from "./read-note.ts";
export { create };

const ascii = create();

export const { parse, midi, freq, transpose, regex, letter, acc, pc, step, alt, chroma, oct } = ascii;

// The original is CommonJS, so its users may import it as a default.
export default { ...ascii, create };
