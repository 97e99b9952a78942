// What a version's tarball holds. Shape 2 is JSON. Shape 1 had a layout of its own, and an earlier rendering.
import { constants, crc32, inflateRawSync } from "node:zlib";
import { unpackJson } from "../../runtime/packed-json.ts";
import { jsonKind, type Kind } from "./documents.ts";

// The CRC-32 of all that follows it, and the length of the JSON (both uint32, little-endian); the JSON; the README's
// HTML, as raw deflate blocks of which none is marked as the last.
const HEADER_BYTES = 8;

type Contents = { readme: { status: "rendered"; html: string } | { status: "refused" } | null } | null;

function readShape1<T extends Contents>(stored: Uint8Array): T {
  const bytes = Buffer.from(stored);
  if (bytes.readUInt32LE(0) !== crc32(bytes.subarray(4))) throw new Error("The document is damaged.");
  const end = HEADER_BYTES + bytes.readUInt32LE(4);
  const contents = unpackJson<T>(bytes.subarray(HEADER_BYTES, end));
  if (contents?.readme?.status === "rendered")
    contents.readme.html = inflateRawSync(bytes.subarray(end), {
      finishFlush: constants.Z_SYNC_FLUSH,
    }).toString();
  return contents;
}

export const contentsKind = <T extends Contents>(): Kind<T> => ({
  ...jsonKind<T>("contents", { shape: 2 }),
  upgrade: readShape1,
});
