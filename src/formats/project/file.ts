// The bytes of a project's file as text, and that text as checked JSON or YAML.
import { gunzipSync } from "node:zlib";
import { FAILSAFE_SCHEMA, loadAll, YAMLException } from "js-yaml";
import { InputError, quote } from "../../model/input-error.ts";
import { formatBytes, formatCount } from "../../model/text/format.ts";
import { countLineEnds, decodeText, gzipFault, isGzip } from "../text/decode.ts";
import { isObject, type JsonObject, lineOfKey, parseJson, show } from "../text/json.ts";

export const MAX_PROJECT_BYTES = 20_000_000;
const MAX_ENTRIES = 100_000;

export interface ProjectFile {
  json: JsonObject;
  /** An error for the value at `path`, with its line. */
  fault: (path: readonly string[], value: unknown, fix: string) => InputError;
}

const WANTED = "Give a package.json, package-lock.json, pnpm-lock.yaml, yarn.lock or bun.lock.";

export const CONVERT_BUN_LOCKB =
  'bun.lockb is binary and cannot be read. Convert it to bun.lock with "bun install --save-text-lockfile --frozen-lockfile --lockfile-only", then delete it.';

export const notAProject = (detail = ""): InputError =>
  new InputError(`This is not a package.json or a lock file of npm, pnpm, Yarn or Bun${detail}. ${WANTED}`);

const tooLarge = (): InputError =>
  new InputError(
    `The file is larger than ${formatBytes(MAX_PROJECT_BYTES)}. Give the project's package.json instead.`,
  );

export function checkSize(bytes: number): void {
  if (bytes > MAX_PROJECT_BYTES) throw tooLarge();
}

export function checkEntryCount(count: number): void {
  if (count <= MAX_ENTRIES) return;
  throw new InputError(
    `The project lists more than ${formatCount(MAX_ENTRIES)} dependencies. Check one workspace at a time.`,
  );
}

function unzip(bytes: Uint8Array): Uint8Array {
  try {
    return isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: MAX_PROJECT_BYTES }) : bytes;
  } catch (error) {
    throw error instanceof RangeError ? tooLarge() : (gzipFault(error) ?? error);
  }
}

const BUN_LOCKB = "#!/usr/bin/env bun\nbun-lockfile-format";
const ZIP = "PK\x03\x04";

export function projectText(bytes: Uint8Array): string {
  checkSize(bytes.length);
  const plain = unzip(bytes);
  const head = Buffer.from(plain.subarray(0, BUN_LOCKB.length)).toString("latin1");
  if (head === BUN_LOCKB) throw new InputError(CONVERT_BUN_LOCKB);
  if (head.startsWith(ZIP)) throw notAProject(": it is a zip archive");
  // Pasted text may be indented with no-break spaces, or still be inside its Markdown fence.
  const text = decodeText(plain)
    .replaceAll("\u00a0", " ")
    .replace(/^```\w*$/gm, "");
  const conflict = text.search(/^<{7} /m);
  if (conflict < 0) return text;
  const line = countLineEnds(text.slice(0, conflict)) + 1;
  throw new InputError(`Line ${line}: the file holds two versions. Resolve the merge conflict.`);
}

const fileOf = (json: JsonObject, lineOf: (path: readonly string[]) => number): ProjectFile => ({
  json,
  fault: (path, value, fix) =>
    new InputError(`Line ${lineOf(path)}: ${quote(path.at(-1) ?? "")} is ${show(value)}. ${fix}`),
});

export function openJson(text: string): ProjectFile {
  if (text.trim() === "") throw new InputError(`The file is empty. ${WANTED}`);
  if (!/^\s*(?:[{[]|\/[/*]|")/.test(text)) throw notAProject();
  const json = parseJson(text);
  if (!isObject(json)) throw notAProject(`: it holds ${show(json)}, not an object`);
  return fileOf(json, (path) => lineOfKey(text, path));
}

/** The line of the last key of `path`, each key being looked for after the one before it. */
function lineOfYamlKey(text: string, path: readonly string[]): number {
  const offset = path.reduce((from, key) => {
    const found = [":", "':", '":'].map((end) => text.indexOf(key + end, from)).filter((at) => at >= 0);
    return found.length > 0 ? Math.min(...found) : from;
  }, 0);
  return countLineEnds(text.slice(0, offset)) + 1;
}

/**
 * Every scalar is text, so that version 1.10 is not a number. An alias is a reference and is never expanded here: a
 * reader goes to a fixed depth, and counts what it visits. Of several documents, the project's is the last.
 */
export function openYaml(text: string): ProjectFile {
  let documents: unknown[];
  try {
    documents = loadAll(text, null, { schema: FAILSAFE_SCHEMA, listener: limitAliases() });
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError("Line 1: the YAML that starts here is nested too deep.");
    if (!(error instanceof YAMLException)) throw error;
    throw new InputError(`Line ${error.mark.line + 1}: the YAML is broken (${error.reason.slice(0, 100)}).`);
  }
  const json = documents.findLast((document) => document !== null) ?? {};
  if (!isObject(json)) throw new InputError(`Line 1: the file holds ${show(json)}, not keys and values.`);
  return fileOf(json, (path) => lineOfYamlKey(text, path));
}

const MAX_ALIASES = 1000;
const MAX_ALIASED_LENGTH = 1000;

/** The parser spells out a list that is used as a key, which is the one place where it copies an alias. */
function limitAliases(): (event: string, state: { line: number }) => void {
  let aliases = 0;
  return (event, state) => {
    const { kind, result } = state as { kind?: unknown; result?: unknown };
    if (event !== "close" || kind !== null || result === null) return;
    const length = [result]
      .flat()
      .reduce<number>((sum, part) => sum + (typeof part === "string" ? part.length : 1), 0);
    if (++aliases > MAX_ALIASES || length > MAX_ALIASED_LENGTH)
      throw new InputError(
        `Line ${state.line + 1}: the file's YAML aliases are too many or too large. Write them out.`,
      );
  };
}

/** Runs `read`, and puts the file's name before the message of any fault in it. */
export function inFile<T>(fileName: string | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw fileName && error instanceof InputError ? new InputError(`${fileName}: ${error.message}`) : error;
  }
}

export const textOrNull = (value: unknown): string | null =>
  typeof value === "string" ? value.trim() || null : null;

export const objectOrEmpty = (value: unknown): JsonObject => (isObject(value) ? value : {});

/** The entries of the map at `path`, each of which must be an object. */
export function objectEntries(
  file: ProjectFile,
  map: unknown,
  path: readonly string[],
  fix: string,
): [key: string, entry: JsonObject][] {
  if (map === undefined || map === null) return [];
  if (!isObject(map)) throw file.fault(path, map, fix);
  const keys = Object.keys(map);
  checkEntryCount(keys.length);
  return keys.map((key) => {
    const entry = map[key];
    if (isObject(entry) && key.length <= MAX_KEY_LENGTH) return [key, entry];
    throw file.fault([...path, key], entry, fix);
  });
}

/** pnpm writes a package's peers, and theirs, into its key. */
const MAX_KEY_LENGTH = 65_536;
