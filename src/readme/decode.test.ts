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

it.each([
  [
    "GBK",
    "这是一个用于管理蕨类植物的工具包，请先安装。",
    "1eLKx9K7uPbTw9PaudzA7d6nwODWss7vtcS5pL7fsPyjrMfrz8iwstewoaM=",
  ],
  ["GBK", "测试一下", "suLK1NK7z8I="],
  [
    "Big5",
    "這是一個用於管理蕨類植物的工具包，請先安裝。",
    "s2+sT6RArdOlzqnzut6yer+5w/6006qrqrqkdajjpV2hQb3Qpf2md7jLoUM=",
  ],
  [
    "Shift_JIS",
    "これは日本語の説明です。インストールしてください。",
    "grGC6oLNk/qWe4zqgsyQ4Ja+gsWCt4FCg0ODk4NYg2eBW4OLgrWCxIKtgr6Cs4KigUI=",
  ],
  [
    "EUC-JP",
    "これは日本語の説明です。インストールしてください。",
    "pLOk7KTPxvzL3LjspM7A4szApMekuaGjpaSl86W5pcihvKXrpLekxqSvpMCktaSkoaM=",
  ],
  [
    "EUC-KR",
    "이것은 고사리를 관리하는 도구입니다. 먼저 설치하세요.",
    "wMywzcC6ILDtu+e4rrimILD8uK7Hz7TCILW1sbjA1LTPtNkuILjVwPogvLPEocfPvLy/5C4=",
  ],
  [
    "Windows-1251",
    "Это описание пакета на русском языке.",
    "3fLuIO7v6PHg7ejlIO/g6uXy4CDt4CDw8/Hx6u7sIP/n++rlLg==",
  ],
  ["Windows-1252", "Größe, ação, “été” ———— «à»", "R3L232UsIGHn428sIJPpdOmUIJeXl5cgq+C7"],
])("reads %s, alone or among English: %s", (_name, text, base64) => {
  for (const english of ["", "\n\nSee the manual for all of the options.".repeat(30)]) {
    const bytes = Buffer.concat([Buffer.from(base64, "base64"), Buffer.from(english)]);
    expect(decodeText(bytes)).toBe(text + english);
  }
});

it("gives text for any bytes", () => {
  fc.assert(fc.property(fc.uint8Array({ size: "medium" }), (bytes) => !decodeText(bytes).includes("\r")));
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
