// Turns an argument of `create` into a parsed value, whether it is a path, bytes or already parsed.
import { readFile } from "./files.ts";
import { parseJson } from "./json.ts";
import { decodeText } from "./text.ts";
import { isUbjson, parseUbjson } from "./ubjson.ts";

/** The content of a JSON or UBJSON file. */
export type Bytes = ArrayBuffer | ArrayBufferView;

export async function loadSource(source: unknown, what: string): Promise<unknown> {
  if (typeof source === "string") return parseBytes(await readFile(source), `the ${what} in ${source}`);
  const bytes = asBytes(source);
  return bytes ? parseBytes(bytes, `the ${what}`) : source;
}

function asBytes(source: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  // `instanceof` would miss a buffer from another frame or VM context.
  const isBuffer = Object.prototype.toString.call(source).endsWith("ArrayBuffer]");
  return isBuffer ? new Uint8Array(source as ArrayBuffer) : undefined;
}

function parseBytes(bytes: Uint8Array, what: string): unknown {
  try {
    return isUbjson(bytes) ? parseUbjson(bytes) : parseJson(decodeText(bytes));
  } catch (cause) {
    throw new Error(`Cannot read ${what}. ${(cause as Error).message}`, { cause });
  }
}
