import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Decoder, decodeText } from "./decode.ts";

function decodeInPieces(bytes: Buffer, size: number, options = {}) {
  const decoder = new Decoder(bytes, options);
  let text = "";
  for (let at = 0; at < bytes.length; at += size)
    text += decoder.decode(bytes.subarray(at, at + size), false);
  return text + decoder.decode(new Uint8Array(), true);
}

describe("decoding", () => {
  it("gives the same lines in any Unicode encoding, with any line end, wherever the pieces are cut", () => {
    const lines = fc.array(fc.string({ unit: "grapheme", minLength: 1 }));
    const encode = fc.constantFrom(
      (text: string) => Buffer.from(`\uFEFF${text}`),
      (text: string) => Buffer.from(text),
      (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le"),
      (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
    );
    const lineEnd = fc.constantFrom("\n", "\r\n", "\r", "\r\r\n");
    fc.assert(
      fc.property(lines, encode, lineEnd, fc.integer({ min: 1, max: 9 }), (rows, save, end, size) => {
        expect(decodeInPieces(save(rows.join(end)), size)).toBe(rows.join("\n"));
      }),
    );
  });

  it("decodes any bytes alike whole and in pieces", () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200 }), fc.integer({ min: 1, max: 9 }), (bytes, size) => {
        expect(decodeInPieces(Buffer.from(bytes), size)).toBe(decodeText(bytes));
      }),
    );
  });

  it("reads Windows-1252's own characters, even beside UTF-8", () => {
    const bytes = Buffer.concat([Buffer.from("\x93caf\xe9\x94 \x805\n", "latin1"), Buffer.from("日本")]);
    expect(decodeText(bytes)).toBe("“café” €5\n日本");
  });

  it("refuses prose in another code page, naming its line", () => {
    const cyrillic = Buffer.from("one\r\ntwo\r\n\xcf\xf0\xe8\xe2\xe5\xf2\r\n", "latin1");
    for (const size of [1, 4, 100]) {
      expect(() => decodeInPieces(cyrillic, size, { keepsProse: true })).toThrow(
        /^Line 3: .* Save the file as UTF-8/,
      );
    }
  });

  it.each([
    ["504b03041400", "save the sheet as CSV"],
    ["28b52ffd0000", "not with gzip"],
    ["fffe00007b000000", "UTF-32"],
  ])("says what to do with a file that starts with %s", (hex, fix) => {
    expect(() => decodeText(Buffer.from(hex, "hex"))).toThrow(fix);
  });
});
