import fc from "fast-check";
import { expect, it } from "vitest";
import { packJson, unpackJson } from "./packed-json.ts";

it("gives back any JSON, from bytes at any offset", () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "binary" }), fc.nat(1200), (json, padding) => {
      const value = [json, "\ud83c", "a".repeat(padding)];
      const shifted = Uint8Array.from([9, ...packJson(value)]).subarray(1);
      expect(JSON.stringify(unpackJson(shifted))).toBe(JSON.stringify(value));
    }),
  );
});

it("marks plain bytes with 0 and deflated ones with 1, as stores on disk have them", () => {
  expect([...packJson([1])]).toEqual([0, 0x5b, 0x31, 0x5d]);
  const long = packJson("a".repeat(10_000));
  expect([long[0], long.length < 100]).toEqual([1, true]);
});
