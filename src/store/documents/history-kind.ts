// A download history as bytes: a header, then one to five bytes a day.
import { type History, OUTAGE } from "../../model/downloads/history.ts";
import type { Kind } from "./documents.ts";

// checkedAt (float64), first day (int32), number of days (uint32), counted (uint8); little-endian.
const HEADER_BYTES = 17;
const MOST_BYTES_A_DAY = 8;
// After the days, each revision: its day (int32) and its instant (float64).
const REVISION_BYTES = 12;

// Each value is shifted up past the negative marks, then written seven bits a byte, low bits first.
// Division stands in for bit shifts because the whole registry's daily count is over 32 bits.
function pack({ first, values, counted, checkedAt, revised = [] }: History): Uint8Array {
  const bytes = Buffer.alloc(
    HEADER_BYTES + values.length * MOST_BYTES_A_DAY + revised.length * REVISION_BYTES,
  );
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
  for (const [day, instant] of revised) at = bytes.writeDoubleLE(instant, bytes.writeInt32LE(day, at));
  return bytes.subarray(0, at);
}

function unpack(bytes: Uint8Array): History {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(view.getUint32(12, true));
  let at = HEADER_BYTES;
  for (let day = 0; day < values.length; day++) {
    let value = OUTAGE;
    for (let byte = 128, scale = 1; byte >= 128; scale *= 128) {
      byte = bytes[at++] ?? 0;
      value += (byte & 127) * scale;
    }
    values[day] = value;
  }
  const revised: [number, number][] = [];
  for (; at < bytes.length; at += REVISION_BYTES)
    revised.push([view.getInt32(at, true), view.getFloat64(at + 4, true)]);
  return {
    ...(revised.length > 0 && { revised }),
    checkedAt: view.getFloat64(0, true),
    first: view.getInt32(8, true),
    counted: bytes[16] === 1,
    values,
  };
}

export const HISTORY: Kind<History> = { name: "history", pack, unpack };
