// JSON as bytes, compressed when that pays. The first byte says which: part of the store's format.
import { deflateRawSync, inflateRawSync } from "node:zlib";

const PLAIN = 0;
const DEFLATED = 1;
const WORTH_COMPRESSING = 600;

/** `T`, already packed, as when a worker thread did the work. */
export type Packed<T> = Uint8Array & { readonly holds?: T };

export function packJson<T>(value: T): Packed<T> {
  const json = Buffer.from(JSON.stringify(value));
  return json.length < WORTH_COMPRESSING
    ? Buffer.concat([Uint8Array.of(PLAIN), json])
    : Buffer.concat([Uint8Array.of(DEFLATED), deflateRawSync(json)]);
}

export function unpackJson<T>(bytes: Packed<T>): T {
  const body = Buffer.from(bytes.buffer, bytes.byteOffset + 1, bytes.length - 1);
  return JSON.parse((bytes[0] === DEFLATED ? inflateRawSync(body) : body).toString());
}
