// The script-tag build.
import NoteParser from "./index.ts";

Object.assign(globalThis, { NoteParser });
