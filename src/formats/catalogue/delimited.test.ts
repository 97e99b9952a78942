import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { splitLines } from "../text/text-file.ts";
import { type Dialect, readTableRows } from "./delimited.ts";

async function split(text: string, dialect: Dialect, size = 1000) {
  async function* pieces() {
    for (let at = 0; at < text.length; at += size) yield text.slice(at, at + size);
  }
  const rows = [];
  for await (const batch of readTableRows(splitLines(pieces()), dialect, 1)) rows.push(...batch);
  return rows;
}

const CSV: Dialect = { delimiter: ",", quotes: "always" };
const TSV: Dialect = { delimiter: "\t", quotes: "where-needed" };

const tableOf = (...characters: string[]) =>
  fc.array(fc.array(fc.string({ unit: fc.constantFrom(...characters) }), { minLength: 2, maxLength: 2 }));

const write = (table: string[][], delimiter: string) =>
  table
    .map((row) => row.map((cell) => (/[",\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)))
    .map((row) => `${row.join(delimiter)}\n`)
    .join("");

describe("splitting a table", () => {
  it("reads back cells and their lines, wherever the pieces are cut", async () => {
    await fc.assert(
      fc.asyncProperty(
        tableOf("a", '"', ",", "\n", "\t"),
        fc.integer({ min: 1, max: 30 }),
        async (table, size) => {
          const text = write(table, ",");
          const rows = await split(text, CSV, size);
          expect(rows.map((row) => row.cells)).toEqual(table);
          expect(rows.map((row) => row.line)).toEqual(
            table.map((_, index) => write(table.slice(0, index), ",").split("\n").length),
          );
        },
      ),
    );
  });

  it("reads back TSV as a spreadsheet quotes it", async () => {
    await fc.assert(
      fc.asyncProperty(tableOf("a", '"', ",", "\n"), fc.integer({ min: 1, max: 30 }), async (table, size) => {
        expect((await split(write(table, "\t"), TSV, size)).map((row) => row.cells)).toEqual(table);
      }),
    );
  });

  it("keeps the quotes of a TSV that does not quote, and loses no row to an open one", async () => {
    const texts = ['"did you mean" for all', '"Whole"', '""', '"cut short', 'a 5" disk"', '"open at the end'];
    const rows = await split(texts.map((text) => `a\t${text}\n`).join(""), TSV, 7);
    expect(rows.map((row) => row.cells[1])).toEqual(texts);
  });

  it.each(['a,b\nc,"open\nd,e\n', 'a,b\nc,"open\nd,"e"\n'])(
    "names the line of an open quote in %j",
    async (text) => {
      await expect(split(text, CSV)).rejects.toThrow('Line 2: the quote that opens "open" is not closed');
    },
  );
});
