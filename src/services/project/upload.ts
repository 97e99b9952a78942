// Reads an uploaded project. A large one is read in a thread, so that other pages keep being served.
import { parseProject } from "../../formats/project/project.ts";
import { isGzip } from "../../formats/text/decode.ts";
import { InputError } from "../../model/input-error.ts";
import type { Project } from "../../model/project/project.ts";
import type { Task } from "../../runtime/pool.ts";
import type { Context } from "../context.ts";
import type { Parsed } from "./parse-or-refuse.ts";

const LARGEST_ON_MAIN_THREAD = 500_000;

const PARSE: Task<Uint8Array, Parsed> = {
  worker: "parse-worker",
  beside: import.meta.url,
  timeoutMs: 60_000,
  memoryMb: 768,
};

/** A gzip file ends in its unpacked size. */
const sizeOf = (bytes: Buffer): number =>
  isGzip(bytes) && bytes.length >= 4
    ? Math.max(bytes.readUInt32LE(bytes.length - 4), bytes.length)
    : bytes.length;

export async function parseUpload({ pool, urgency }: Context, bytes: Buffer): Promise<Project> {
  if (sizeOf(bytes) <= LARGEST_ON_MAIN_THREAD) return parseProject(bytes);
  const parsed = await pool.run(PARSE, bytes, { bytes: bytes.length, urgency });
  if ("refusal" in parsed) throw new InputError(parsed.refusal);
  return parsed;
}
