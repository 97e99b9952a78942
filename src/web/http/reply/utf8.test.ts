import fc from "fast-check";
import { expect, it } from "vitest";
import { toUtf8 } from "./utf8.ts";

it("gives the bytes of Buffer.from for any text, short or long, broken surrogates included", () => {
  const unit = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("\ud800", "\ufeff", "\0"));
  fc.assert(
    fc.property(fc.array(unit, { maxLength: 4 }), fc.constantFrom(1, 2000), (parts, times) => {
      const text = parts.join("").repeat(times);
      expect(toUtf8(text).equals(Buffer.from(text))).toBe(true);
    }),
    { seed: 1 },
  );
});
