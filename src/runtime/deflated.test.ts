import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { deflate, gzipOf, inflate } from "./deflated.ts";

const bytes = fc
  .tuple(fc.string({ unit: "grapheme" }), fc.constantFrom(0, 1, 50, 20_000))
  .map(([text, times]) => Buffer.from(text.repeat(times)));

describe("deflated text", () => {
  it("inflates to the same bytes", () => {
    fc.assert(
      fc.property(bytes, (text) => inflate(deflate(text)).equals(text)),
      { seed: 1 },
    );
  });

  it("joins into a gzip stream whose checksum and length zlib accepts", () => {
    fc.assert(
      fc.property(fc.array(bytes, { maxLength: 4 }), (texts) =>
        gunzipSync(gzipOf(texts.map((text) => deflate(text)))).equals(Buffer.concat(texts)),
      ),
      { seed: 1 },
    );
  });

  it("is refused by zlib when a part's checksum is wrong", () => {
    const part = deflate(Buffer.from("fernwick"));
    expect(() => gunzipSync(gzipOf([part, { ...part, crc: 1 }]))).toThrow(/incorrect data check/);
  });
});
