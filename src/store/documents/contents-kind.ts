// What a version's tarball holds. It is stored as JSON, but format 1 had a layout of its own, which is still read.
import { constants, crc32, inflateRawSync } from "node:zlib";
import { packJson, unpackJson } from "../../runtime/packed-json.ts";
import type { Kind } from "./documents.ts";

// Format 1: the CRC-32 of all that follows it, and the length of the JSON (both uint32, little-endian); the JSON;
// the README's HTML, as raw deflate blocks of which none is marked as the last.
const HEADER_BYTES = 8;

type Contents = { readme: { status: "rendered"; html: string } | { status: "refused" } | null } | null;

const isFormat1 = (bytes: Buffer): boolean =>
  bytes.length > HEADER_BYTES && bytes.readUInt32LE(0) === crc32(bytes.subarray(4));

function unpackFormat1<T extends Contents>(bytes: Buffer): T {
  const end = HEADER_BYTES + bytes.readUInt32LE(4);
  const contents = unpackJson<T>(bytes.subarray(HEADER_BYTES, end));
  if (contents?.readme?.status === "rendered")
    contents.readme.html = inflateRawSync(bytes.subarray(end), {
      finishFlush: constants.Z_SYNC_FLUSH,
    }).toString();
  return contents;
}

function unpack<T extends Contents>({ buffer, byteOffset, length }: Uint8Array): T {
  const bytes = Buffer.from(buffer, byteOffset, length);
  return isFormat1(bytes) ? unpackFormat1(bytes) : unpackJson(bytes);
}

export const contentsKind = <T extends Contents>(): Kind<T> => ({ name: "contents", pack: packJson, unpack });
