import { equal } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import notes, { build, type Note, parse } from "@pkgstats/note-parser";

const note: Note | null = parse("cx4");
equal(build(note), "C##4");
equal(notes.transpose("D4", "M3"), "F#4");

const script = readFileSync("node_modules/@pkgstats/note-parser/dist/note-parser.min.js", "utf8");
equal(runInNewContext(`${script}; NoteParser.midi("A4")`), 69);

// @ts-expect-error: the result may be null.
parse("C4").midi;
