// Text that is compressed once, and can then be sent inside any gzipped reply without being inflated.
import { constants, crc32, deflateRawSync, inflateRawSync } from "node:zlib";

/** The fields are part of the store's format. */
export interface Deflated {
  /** Raw deflate blocks that end on a byte boundary, none of them marked as the last. */
  blocks: Uint8Array;
  /** The length and the CRC-32 of the text as UTF-8. */
  length: number;
  crc: number;
}

const LEFT_OPEN = { finishFlush: constants.Z_SYNC_FLUSH };
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255);
const EMPTY_LAST_BLOCK = Uint8Array.of(3, 0);
const ZEROS = new Uint8Array(65_536);

export const deflate = (bytes: Uint8Array, level?: number): Deflated => ({
  blocks: deflateRawSync(bytes, { ...LEFT_OPEN, level }),
  length: bytes.length,
  crc: crc32(bytes),
});

export const inflate = ({ blocks, length }: Deflated): Buffer =>
  // With room to spare, zlib needs one buffer and one pass.
  inflateRawSync(blocks, { ...LEFT_OPEN, chunkSize: length + constants.Z_MIN_CHUNK });

/** A CRC is linear, so that of two texts follows from each one's own, once the first is carried over the second's length. */
function crcOfBoth(first: number, second: Deflated): number {
  let carried = ~first >>> 0;
  for (let left = second.length; left > 0; left -= ZEROS.length)
    carried = crc32(ZEROS.subarray(0, left), carried);
  return (~carried ^ second.crc) >>> 0;
}

/** One gzip stream of all the parts, in order. */
export function gzipOf(parts: readonly Deflated[]): Buffer {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(parts.reduce(crcOfBoth, 0), 0);
  trailer.writeUInt32LE(
    parts.reduce((sum, { length }) => sum + length, 0),
    4,
  );
  return Buffer.concat([GZIP_HEADER, ...parts.map(({ blocks }) => blocks), EMPTY_LAST_BLOCK, trailer]);
}
