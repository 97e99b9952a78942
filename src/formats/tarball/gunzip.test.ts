import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { gunzipInto } from "./gunzip.ts";

const noise = (length) => createHash("shake256", { outputLength: length }).digest();

async function inflate(bytes) {
  const chunks = [];
  const sink = { write: (chunk) => void chunks.push(chunk), end() {} };
  const gunzip = gunzipInto(sink, new AbortController().signal, () => new Error("Damaged."));
  for (let at = 0; at < bytes.length; at += 30_000) await gunzip.write(bytes.subarray(at, at + 30_000));
  await gunzip.end();
  return Buffer.concat(chunks);
}

it.each([
  ["a small input", noise(50_000)],
  ["a small input that swells", Buffer.alloc(2_000_000, "a")],
  ["a large input", noise(300_000)],
])("inflates %s, and refuses it when it is cut short", async (_, plain) => {
  const packed = gzipSync(plain);
  expect((await inflate(packed)).equals(plain)).toBe(true);
  await expect(inflate(packed.subarray(0, -20))).rejects.toThrow("Damaged.");
});
