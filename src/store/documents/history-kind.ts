// A download history as bytes: a header, then one to five bytes a day.
import { type History, OUTAGE } from "../../model/downloads/history.ts";
import type { Kind } from "./documents.ts";

// checkedAt (float64), first day (int32), number of days (uint32), counted (uint8); little-endian.
const HEADER_BYTES = 17;
const MOST_BYTES_A_DAY = 8;

// Each value is shifted up past the negative marks, then written seven bits a byte, low bits first.
// Division stands in for bit shifts because the whole registry's daily count is over 32 bits.
function pack({ first, values, counted, checkedAt }: History): Uint8Array {
  const bytes = Buffer.alloc(HEADER_BYTES + values.length * MOST_BYTES_A_DAY);
  bytes.writeDoubleLE(checkedAt, 0);
  bytes.writeInt32LE(first, 8);
  bytes.writeUInt32LE(values.length, 12);
  bytes[16] = Number(counted);
  let at = HEADER_BYTES;
  for (const value of values) {
    let rest = value - OUTAGE;
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[at++] = (rest % 128) + 128;
    bytes[at++] = rest;
  }
  return bytes.subarray(0, at);
}

function unpack(bytes: Uint8Array): History {
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const values = new Float64Array(header.getUint32(12, true));
  for (let day = 0, at = HEADER_BYTES; day < values.length; day++) {
    let value = OUTAGE;
    for (let byte = 128, scale = 1; byte >= 128; scale *= 128) {
      byte = bytes[at++] ?? 0;
      value += (byte & 127) * scale;
    }
    values[day] = value;
  }
  return {
    checkedAt: header.getFloat64(0, true),
    first: header.getInt32(8, true),
    counted: bytes[16] === 1,
    values,
  };
}

export const HISTORY: Kind<History> = { name: "history", pack, unpack };
