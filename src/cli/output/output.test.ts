import fc from "fast-check";
import stringWidth from "string-width";
import { describe, expect, it } from "vitest";
import { downsample, lineRows, sparkline } from "./bars.ts";
import { clipped, labelled, wrapped } from "./layout.ts";
import { cellsOf } from "./measure.ts";
import { paint } from "./paint.ts";
import { type Column, table } from "./table.ts";
import { bad, type Line, line, strong } from "./text.ts";

const plain = (lines: Line[]) => lines.map((each) => paint(each, false));

const unit = fc.constantFrom(..."abcé-. ", " ", "羊", "🌿", "👩‍👩‍👧", "e\u0301", "\u{1f1ee}\u{1f1f8}");
const prose = fc.string({ unit, maxLength: 120, size: "max" });
const widths = fc.integer({ min: 30, max: 100 });
const series = fc.array(fc.option(fc.nat()), { minLength: 1, maxLength: 120, size: "max" });

describe("text", () => {
  it("holds nothing that a terminal acts on", () => {
    const hostile = fc.oneof(
      fc.constantFrom(..."\x1b\x07\r\n\x9b\u202e\u2066"),
      fc.string({ unit: "binary" }),
    );
    fc.assert(
      fc.property(fc.array(hostile), (parts) => {
        expect(paint(line(parts), false)).not.toMatch(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/u);
      }),
    );
  });

  it("keeps words apart where a line break was", () => {
    expect(plain([line("one\r\ntwo\tthree")])).toEqual(["one two three"]);
  });

  it("is measured by the short cut as by the library", () => {
    const characters = Array.from({ length: 0x2900 }, (_, code) => String.fromCharCode(code));
    expect(characters.filter((each) => cellsOf(each) !== stringWidth(each))).toEqual([]);
  });
});

describe("fitting", () => {
  it("clips within the width, between characters, and only when it must", () => {
    fc.assert(
      fc.property(prose, prose, widths, (first, second, width) => {
        const whole = first + second;
        const text = clipped([strong(first), second], width)
          .map((span) => span.text)
          .join("");
        expect(stringWidth(text)).toBeLessThanOrEqual(width);
        if (stringWidth(whole) <= width) return void expect(text).toBe(whole);
        const ends = [...new Intl.Segmenter().segment(whole)].map(({ index }) => `${whole.slice(0, index)}…`);
        expect(ends).toContain(text);
      }),
    );
  });

  it("wraps within the width, and loses only spaces", () => {
    fc.assert(
      fc.property(prose, prose, widths, (first, second, width) => {
        const lines = plain(wrapped([bad(first), second], width));
        expect(lines.filter((each) => stringWidth(each) > width)).toEqual([]);
        expect(lines.join("").replaceAll(" ", "")).toBe((first + second).replaceAll(" ", ""));
      }),
    );
  });

  it("leaves an address whole, and hangs a value beside its label", () => {
    const address = `https://example.test/${"a".repeat(40)}`;
    const pairs: [string, string][] = [
      ["Home", address],
      ["Empty", ""],
      ["Keywords", "one two three four five six"],
    ];
    expect(plain(labelled(pairs, 30))).toEqual([
      `Home      ${address}`,
      "Keywords  one two three four",
      "          five six",
    ]);
  });
});

describe("a table", () => {
  const columns: Column<string[]>[] = [
    { title: "Name", cell: (row) => row[0] },
    { title: "Note", cell: (row) => row[1], spare: 2 },
    { title: "Version", cell: (row) => row[2], spare: 1 },
    { title: "Count", cell: (row) => row[3], align: "right" },
  ];

  it("drops its least useful columns, and then cuts the name", () => {
    const at = (width: number) =>
      plain(table([["fernwick-router", "made up", "1.0.0", "7"]], { columns }, width));
    expect(at(40)).toEqual([
      "Name             Note     Version  Count",
      "fernwick-router  made up  1.0.0        7",
    ]);
    expect(at(39)[1]).toBe("fernwick-router  1.0.0        7");
    expect(at(20)[1]).toBe("fernwick-rou…      7");
  });

  it("keeps its right edge straight and within the width", () => {
    const row = fc.tuple(prose, prose, prose, fc.nat().map(String));
    fc.assert(
      fc.property(fc.array(row, { minLength: 1, maxLength: 4 }), widths, (rows, width) => {
        const [edge, ...others] = new Set(
          plain(table(rows, { columns }, width)).map((each) => stringWidth(each)),
        );
        expect(others).toEqual([]);
        expect(edge).toBeLessThanOrEqual(width);
      }),
    );
  });
});

describe("bars", () => {
  it("tell zero from unknown", () => {
    expect(lineRows([0, 0, null, null, 100, 100], 2)).toEqual(["  ⠉", "⣀  "]);
  });

  it("draw a steady series as one line, and join a step", () => {
    expect(lineRows([1000, 1010, 990, 1000], 3)).toEqual(["⠉⠉", "  ", "  "]);
    expect(lineRows([0, 0, 9, 9], 2)).toEqual([" ⡏", "⣀⠇"]);
  });

  it("draw a steady series flat, and a fall as one", () => {
    expect([sparkline([1000, 1010, 1000], 12), sparkline([90, 60, 30], 12), sparkline([0, 0], 12)]).toEqual([
      "▄▄▄",
      "▇▄▁",
      "▁▁",
    ]);
  });

  it("give a cell to each value, and never a lower one to a higher value", () => {
    fc.assert(
      fc.property(series, widths, (all, cells) => {
        const [values, drawn] = [downsample(all, cells), sparkline(all, cells)];
        expect(drawn).toHaveLength(Math.min(all.length, cells));
        const known = values.flatMap((value, at) => (value === null ? [] : [{ value, cell: drawn[at] }]));
        const rising = known.sort((a, b) => a.value - b.value).map(({ cell }) => cell);
        expect(rising).toEqual(rising.toSorted());
        expect(rising.join("")).toMatch(/^[▁-▇]*$/);
      }),
    );
  });
});
