// The bytes of a project's file, as a checked JSON object.
import { gunzipSync } from "node:zlib";
import { InputError, quote } from "../../model/input-error.ts";
import { formatBytes } from "../../model/text/format.ts";
import { decodeText, gzipFault, isGzip } from "../text/decode.ts";
import { isObject, type JsonObject, lineOfKey, parseJson, show } from "../text/json.ts";

export const MAX_PROJECT_BYTES = 20_000_000;

export interface ProjectFile {
  json: JsonObject;
  /** An error for the value at `path`, with its line. */
  fault: (path: readonly string[], value: unknown, fix: string) => InputError;
}

const WANTED = "Give a package.json or a package-lock.json.";
const OTHER_LOCK_FILE = /^(?:# yarn lockfile|__metadata:|lockfileVersion: )/m;

const tooLarge = (): InputError =>
  new InputError(
    `The file is larger than ${formatBytes(MAX_PROJECT_BYTES)}. Give the project's package.json instead.`,
  );

export function checkSize(bytes: number): void {
  if (bytes > MAX_PROJECT_BYTES) throw tooLarge();
}

function unzip(bytes: Uint8Array): Uint8Array {
  try {
    return isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: MAX_PROJECT_BYTES }) : bytes;
  } catch (error) {
    throw error instanceof RangeError ? tooLarge() : (gzipFault(error) ?? error);
  }
}

export function openProjectFile(bytes: Uint8Array): ProjectFile {
  checkSize(bytes.length);
  // Pasted text may be indented with no-break spaces, or still be inside its Markdown fence.
  const text = decodeText(unzip(bytes))
    .replaceAll("\u00a0", " ")
    .replace(/^```\w*$/gm, "");
  if (text.trim() === "") throw new InputError(`The file is empty. ${WANTED}`);
  if (OTHER_LOCK_FILE.test(text.slice(0, 1000))) {
    throw new InputError(`This lock file is Yarn's or pnpm's, which cannot be read. ${WANTED}`);
  }
  const json = parseJson(text);
  if (!isObject(json)) throw new InputError(`The file holds ${show(json)}, not an object. ${WANTED}`);
  return {
    json,
    fault: (path, value, fix) =>
      new InputError(`Line ${lineOfKey(text, path)}: ${quote(path.at(-1) ?? "")} is ${show(value)}. ${fix}`),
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
