import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { Header } from "tar";
import { expect, it } from "vitest";
import { readDownloadCounts } from "./download-counts.ts";

function packed(text: string, path = "package/counts.json") {
  const body = Buffer.from(text);
  const header = new Header({ path, size: body.length, type: "File", mtime: new Date(0) });
  header.encode();
  return gzipSync(Buffer.concat([header.block, body, Buffer.alloc(1536 - (body.length % 512))]), {
    level: 1,
  });
}

async function read(tarball: Uint8Array, range = { least: 0 } as { least: number; below?: number }) {
  const all = [];
  for await (const { counts } of readDownloadCounts(tarball, range)) all.push(...counts);
  return all;
}

it("gives what JSON.parse would, within the range, however the file is spaced", async () => {
  const counts = fc.dictionary(fc.stringMatching(/^(@[a-z]{1,4}\/)?[a-zA-Z][\w.-]{0,9}$/), fc.nat(3000), {
    minKeys: 1,
  });
  await fc.assert(
    fc.asyncProperty(counts, fc.constantFrom(0, 2), async (given, indent) => {
      const wanted = Object.entries(given).filter(([, month]) => month >= 10 && month < 1000);
      expect(
        await read(packed(`${JSON.stringify(given, null, indent)}\n`), { least: 10, below: 1000 }),
      ).toEqual(wanted);
    }),
    { seed: 21, numRuns: 60 },
  );
});

it("loses no name where the file is cut into pieces", async () => {
  const counts = Array.from({ length: 40_000 }, (_, index) => [`made-up-${index}`, index]);
  const tarball = packed(JSON.stringify(Object.fromEntries(counts)));
  expect(`${await read(tarball)}`).toBe(`${counts}`);
  expect(await read(tarball, { least: 39_999 })).toEqual([["made-up-39999", 39_999]]);
});

it("passes over what is no name or has no count, and reads escapes", async () => {
  const text = String.raw`{"a b":5,"say \":1,":5,"none":null,"@kim\/fern":7}`;
  expect(await read(packed(text))).toEqual([["@kim/fern", 7]]);
});

it.each([
  [packed('{"fern":1,"moss":'), "where a name and its count should be"],
  [packed('{"fern":1,'), "ends too early"],
  [packed('{"fern":-1}'), "where a name and its count should be"],
  [packed('["fern"]'), "where a name and its count should be"],
  [packed('{"fern":1}', "package/index.js"), "no counts.json"],
  [packed('{"fern":1}').subarray(0, 40), "damaged"],
  [Buffer.from("<html>"), "damaged"],
])("says what is wrong with a bad file (%#)", async (tarball, words) => {
  await expect(read(tarball)).rejects.toThrow(words);
});
