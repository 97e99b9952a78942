import fc from "fast-check";
import { expect, it } from "vitest";
import { packJson, unpackJson } from "./packed-json.ts";

it("gives back any JSON, from bytes at any offset", () => {
  fc.assert(
    fc.property(
      fc.jsonValue({ stringUnit: "binary" }),
      fc.constantFrom(0, 1000, 100_000),
      (json, padding) => {
        const value = [json, "\ud83c", "a".repeat(padding)];
        const shifted = Uint8Array.from([9, ...packJson(value)]).subarray(1);
        expect(JSON.stringify(unpackJson(shifted))).toBe(JSON.stringify(value));
      },
    ),
  );
});

it("marks plain bytes with 0, deflate with 1 and Brotli with 2, as stores on disk have them", () => {
  expect([...packJson([1])]).toEqual([0, 0x5b, 0x31, 0x5d]);
  const packed = [10_000, 1_000_000].map((length) => packJson("a".repeat(length)));
  expect(packed.map((bytes) => bytes[0])).toEqual([1, 2]);
  expect(Buffer.concat(packed).length).toBeLessThan(200);
});
