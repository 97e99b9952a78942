import fc from "fast-check";
import { expect, it } from "vitest";
import { readLibsvm } from "./libsvm.ts";
import { MAX_LINE_LENGTH } from "./text.ts";

const LAYOUT = { namesById: { 1: "a", 2: "b", 3: "unused" }, inputs: ["b", "a"] };

async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function read(content, size = 1000) {
  const rows = [];
  await readLibsvm(inChunks(Buffer.from(content), size), LAYOUT, (values) => rows.push([...values]));
  return rows;
}

it("skips blank lines, comments, query ids, labels and unknown ids", async () => {
  const text = "# größe\n\n+1 qid:4 1:.5 2:-2E0 3:1 9:1 # 1:7\n \t\n0\n1:0.5 02:inf 1:nan\ncat 1:0";
  expect(await read(text)).toEqual([
    [-2, 0.5],
    [Number.NaN, Number.NaN],
    [Infinity, Number.NaN],
    [Number.NaN, 0],
  ]);
});

it.each(["1", "1:", ":1", "a:1", "-1:1", "1:x", "1:1,5", "1:0x10", "1:2:3", "1.5:1"])(
  "refuses the pair %s, and names its line",
  async (pair) => {
    await expect(read(`0 1:1\r\n\r\n0 ${pair}`, 1)).rejects.toThrow(
      `line 3: expected id:value, but found "${pair}"`,
    );
  },
);

it("does not take a line of CSV for a label", async () => {
  await expect(read("1,0.5,3")).rejects.toThrow("line 1: expected a label and then id:value pairs");
});

it("keeps control characters out of its messages", async () => {
  await expect(read("0 \x1b[2J")).rejects.toThrow('"\\u001b[2J"');
});

const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\uFEFF${text}`),
  (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
];

it("reads the same in any encoding, line ending, spacing and size of chunk", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.float(), fc.float()).map((row) => row.map((value) => value + 0))),
      fc.constantFrom(...ENCODINGS),
      fc.constantFrom("\n", "\r\n", "\r", " # é\n\n"),
      fc.constantFrom(" ", "\t", "  ", "\u00a0"),
      fc.integer({ min: 1, max: 40 }),
      async (rows, encode, ending, gap, size) => {
        const text = rows.map(([b, a]) => `0${gap}1:${a}${gap}2:${b}`).join(ending);
        expect(await read(encode(text), size)).toEqual(rows);
      },
    ),
  ));

it("gives a row for each line of arbitrary text, or names a line", () =>
  fc.assert(
    fc.asyncProperty(fc.string({ unit: fc.constantFrom(..."012:. \n#e-x", " 1:1") }), async (text) => {
      const outcome = await read(text).catch((error) => error);
      if (outcome instanceof Error) expect(outcome.message).toMatch(/^Not valid LibSVM on line \d+/);
      else expect(outcome).toHaveLength(text.split("\n").filter((line) => /^ *[^ #]/.test(line)).length);
    }),
  ));

it("hands on each row before it reads further", async () => {
  let rowCount = 0;
  async function* lines() {
    for (let sent = 0; sent < 5; sent++) {
      expect(rowCount).toBe(sent);
      yield Buffer.from("0 1:1\n");
    }
  }
  await readLibsvm(lines(), LAYOUT, () => rowCount++);
  expect(rowCount).toBe(5);
});

it("gives up on a line without end", async () => {
  const chunk = Buffer.alloc(2 ** 20, "1");
  async function* endless() {
    for (;;) yield chunk;
  }
  await expect(readLibsvm(endless(), LAYOUT, () => {})).rejects.toThrow(
    `Line 1 is longer than ${MAX_LINE_LENGTH}`,
  );
});
