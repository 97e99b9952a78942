// A reply's body, plain or gzipped. Parts that the store keeps deflated are never compressed again.
import { createHash } from "node:crypto";
import { type Deflated, deflate, gzipOf, inflate } from "../../../runtime/deflated.ts";
import { toUtf8 } from "./utf8.ts";

const GZIP_LEVEL = 5;

export type Body = string | Buffer | readonly (string | Deflated)[];

export type Parts = readonly (Buffer | Deflated)[];

export const partsOf = (body: Body): Parts =>
  [body].flat().map((part) => (typeof part === "string" ? toUtf8(part) : part));

export const lengthOfAll = (parts: Parts): number => parts.reduce((sum, { length }) => sum + length, 0);

export function etagOf(parts: Parts): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update("blocks" in part ? `${part.length} ${part.crc}` : part);
  return `W/"${hash.digest("base64url")}"`;
}

export function plainBytes(parts: Parts): Buffer {
  const plain = parts.map((part) => ("blocks" in part ? inflate(part) : part));
  return plain.length === 1 && plain[0] ? plain[0] : Buffer.concat(plain);
}

export const gzippedBytes = (parts: Parts): Buffer =>
  gzipOf(parts.map((part) => ("blocks" in part ? part : deflate(part, GZIP_LEVEL))));
