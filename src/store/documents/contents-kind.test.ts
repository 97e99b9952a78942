import { constants, crc32, deflateRawSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { packJson } from "../../runtime/packed-json.ts";
import { contentsKind } from "./contents-kind.ts";

const { upgrade } = contentsKind();

const holding = (html) => ({ readme: { status: "rendered", html, headings: [] }, changelog: "CHANGES.md" });

function packFormat1(html) {
  const text = Buffer.from(html);
  const json = packJson(holding({ length: text.length, crc: crc32(text) }));
  const blocks = deflateRawSync(text, { finishFlush: constants.Z_SYNC_FLUSH });
  const bytes = Buffer.concat([new Uint8Array(8), json, blocks]);
  bytes.writeUInt32LE(json.length, 4);
  bytes.writeUInt32LE(crc32(bytes.subarray(4)), 0);
  return bytes;
}

it("gives back a README of format 1, from bytes at any offset", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme" }), (html) => {
      expect(upgrade(Uint8Array.from([9, ...packFormat1(html)]).subarray(1))).toEqual(holding(html));
    }),
    { seed: 1 },
  );
});

it("refuses a format 1 document that is cut short", () => {
  const bytes = packFormat1("<p>Fronds</p>");
  for (let at = 0; at < bytes.length; at++) expect(() => upgrade(bytes.subarray(0, at))).toThrow();
});
