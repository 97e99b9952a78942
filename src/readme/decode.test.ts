import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { decodeText, looksBinary } from "./decode.ts";

const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (char) => char.codePointAt(0)).buffer);

it.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", (text) => utf16(`\ufeff${text}`)],
  ["UTF-16BE", (text) => utf16(`\ufeff${text}`).swap16()],
  ["UTF-16LE without a mark", utf16],
  ["UTF-16BE without a mark", (text) => utf16(text).swap16()],
  ["UTF-32LE", (text) => utf32(`\ufeff${text}`)],
  ["UTF-32BE", (text) => utf32(`\ufeff${text}`).swap32()],
  ["Windows line ends", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["classic Mac line ends", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
])("reads %s", (_name, encode) => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), (words) => {
      const text = `# A package that does things\n\n${words}\n`;
      expect(decodeText(encode(text))).toBe(text);
    }),
  );
});

it("reads Windows-1252", () => {
  expect(decodeText(Buffer.from("\x93Caf\xe9\x94 \x96 5\x80\x85\x9f", "latin1"))).toBe("“Café” – 5€…Ÿ");
});

it("keeps UTF-8 that has one broken byte", () => {
  expect(decodeText(Buffer.concat([Buffer.from("naïve Bo"), Buffer.of(0xeb)]))).toBe("naïve Boë");
  expect(decodeText(Buffer.from("日本語です").subarray(0, -1))).toBe("日本語で\ufffd");
});

it("reads a UTF-8 file to which PowerShell appended UTF-16", () => {
  const bytes = Buffer.concat([Buffer.from("# Café\n"), utf16("# fernwick\r\n")]);
  expect(decodeText(bytes)).toBe("# Café\n# fernwick\n");
});

it("tells binary files from text with the odd control character", () => {
  const numbers = Array.from({ length: 500 }, (_, at) => at * 7919).join();
  const png = Buffer.from("89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489", "hex");
  for (const bytes of [gzipSync(numbers), png, Buffer.alloc(100)])
    expect(looksBinary(decodeText(bytes))).toBe(true);
  expect(looksBinary(`const separator = "\0", red = "\x1b[31m"; ${numbers}`)).toBe(false);
  expect(looksBinary("")).toBe(false);
});
