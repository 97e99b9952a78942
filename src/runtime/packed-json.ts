// JSON as bytes, compressed when that pays. The first byte says how: part of the store's format.
import {
  brotliCompressSync,
  brotliDecompressSync,
  constants,
  deflateRawSync,
  inflateRawSync,
} from "node:zlib";

const PLAIN = 0;
const DEFLATED = 1;
const BROTLI = 2;
// Setting up zlib costs more than parsing this much.
const WORTH_COMPRESSING = 2000;
// Deflate looks back only 32 kB, which misses most of what a long list of manifests repeats.
const WORTH_A_WIDE_WINDOW = 100_000;
const QUICK_BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } };

/** `T`, already packed, as when a worker thread did the work. */
export type Packed<T> = Uint8Array & { readonly holds?: T };

const marked = (form: number, body: Buffer): Buffer => Buffer.concat([Uint8Array.of(form), body]);

export function packJson<T>(value: T): Packed<T> {
  const json = Buffer.from(JSON.stringify(value));
  if (json.length < WORTH_COMPRESSING) return marked(PLAIN, json);
  return json.length < WORTH_A_WIDE_WINDOW
    ? marked(DEFLATED, deflateRawSync(json))
    : marked(BROTLI, brotliCompressSync(json, QUICK_BROTLI));
}

/** Enough for most to inflate in one piece. */
const roomFor = ({ length }: Buffer): number => Math.min(Math.max(length * 6, 1024), 1_000_000);

export function unpackJson<T>(bytes: Packed<T>): T {
  const body = Buffer.from(bytes.buffer, bytes.byteOffset + 1, bytes.length - 1);
  if (bytes[0] === PLAIN) return JSON.parse(body.toString());
  return JSON.parse(
    (bytes[0] === DEFLATED
      ? inflateRawSync(body, { chunkSize: roomFor(body) })
      : brotliDecompressSync(body)
    ).toString(),
  );
}
