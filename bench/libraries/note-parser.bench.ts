// note-parser beside its original.
import original from "note-parser";
import * as ours from "../../packages/note-parser/src/index.ts";
import type { Benchmark } from "../result.ts";
import { growth, race } from "./timing.ts";

const names = [..."CDEFGABcdefgabH"].flatMap((letter) =>
  ["", "#", "b", "bb", "x"].flatMap((acc) => ["", "-1", "2", "3", "4", "5"].map((oct) => letter + acc + oct)),
);
const chords = names.map((name) => `${name} maj7`);
// The original builds every C wrongly.
const notes = names.map((name) => ours.parse(name)).filter((note) => note?.step);

export const run: Benchmark = async () => [
  race({
    name: "note-parser: parse",
    inputs: names,
    ours: (name) => ours.parse(name),
    original: (name) => original.parse(name),
  }),
  race({
    name: "note-parser: parse a tonic",
    inputs: chords,
    ours: (name) => ours.parse(name, true),
    original: (name) => original.parse(name, true),
  }),
  race({ name: "note-parser: midi", inputs: names, ours: ours.midi, original: original.midi }),
  race({
    name: "note-parser: build",
    inputs: notes,
    ours: (note) => ours.build(note),
    original: (note) => original.build(note),
  }),
  growth("note-parser: spaces, then two lines", (size) => {
    const name = `C${" ".repeat(size)}a\nb`;
    return () => [ours.parse(name, true), ours.regex().exec(name)];
  }),
];
