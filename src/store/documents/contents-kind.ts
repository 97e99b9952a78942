// What a version's tarball holds, as bytes. The README stays deflated, since most readers never need its text.
import { crc32 } from "node:zlib";
import type { Deflated } from "../../runtime/deflated.ts";
import { packJson, unpackJson } from "../../runtime/packed-json.ts";
import type { Kind } from "./documents.ts";

// The CRC-32 of all that follows it, and the length of the JSON (both uint32, little-endian); the JSON; the blocks.
const HEADER_BYTES = 8;

type Holding = { readme: { status: "rendered"; html: Deflated } | { status: "refused" } | null } | null;

function pack(contents: Holding): Uint8Array {
  const readme = contents?.readme?.status === "rendered" ? contents.readme : null;
  const { blocks = new Uint8Array(), ...html } = readme?.html ?? {};
  const json = packJson(readme ? { ...contents, readme: { ...readme, html } } : contents);
  const bytes = Buffer.concat([new Uint8Array(HEADER_BYTES), json, blocks]);
  bytes.writeUInt32LE(json.length, 4);
  bytes.writeUInt32LE(crc32(bytes.subarray(4)), 0);
  return bytes;
}

function unpack<T extends Holding>(bytes: Uint8Array): T {
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  // The blocks may be sent as they are, so nothing later would notice damage.
  if (header.getUint32(0, true) !== crc32(bytes.subarray(4))) throw new Error("The document is damaged.");
  const end = HEADER_BYTES + header.getUint32(4, true);
  const contents = unpackJson<T>(bytes.subarray(HEADER_BYTES, end));
  if (contents?.readme?.status === "rendered") contents.readme.html.blocks = bytes.subarray(end);
  return contents;
}

export const contentsKind = <T extends Holding>(): Kind<T> => ({ name: "contents", pack, unpack });
