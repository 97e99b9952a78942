import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseCount, parseInstant } from "./cell-values.ts";

describe("parseCount", () => {
  it("reads a count as any locale writes it", () => {
    const locale = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "es-ES");
    const count = fc.oneof(fc.nat(20_000), fc.maxSafeNat());
    fc.assert(
      fc.property(count, locale, fc.constantFrom(0, 1, 2), (value, where, minimumFractionDigits) => {
        expect(parseCount(value.toLocaleString(where, { minimumFractionDigits }))).toBe(value);
      }),
    );
  });

  it("reads the exponents that spreadsheets and R write", () => {
    expect(["1e+05", "1.23E+08", "1,5E+03"].map(parseCount)).toEqual([100_000, 123_000_000, 1500]);
  });

  it.each(["", "-5", "1.5", "12,34", "1,234.567", "1.2k", "0x10", "Infinity", "1e99", "9007199254740993"])(
    "refuses %j",
    (text) => expect(parseCount(text)).toBeNull(),
  );
});

describe("parseInstant", () => {
  it("reads back an instant as ISO text and as Unix time", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1e12, max: 4e12 }), (ms) => {
        const iso = new Date(ms).toISOString();
        expect([iso, String(ms), String(ms / 1000)].map(parseInstant)).toEqual([iso, iso, iso]);
      }),
    );
  });

  it.each([
    ["2024-03-15", "2024-03-15T00:00"],
    ["2024/3/5 7:05", "2024-03-05T07:05"],
    ["2024-03-15 23:30:00 -0200", "2024-03-16T01:30"],
    ["2024-03-15 10:00:00+01", "2024-03-15T09:00"],
    ["05.03.2024", "2024-03-05T00:00"],
    ["15/03/2024", "2024-03-15T00:00"],
    ["3/15/2024 12:10 AM", "2024-03-15T00:10"],
    ["4 May 2021", "2021-05-04T00:00"],
    ["March 5, 2024 1:00 pm", "2024-03-05T13:00"],
  ])("reads %s", (text, minute) => expect(parseInstant(text)).toBe(`${minute}:00.000Z`));

  it.each(["01/02/2024", "2024-02-30", "2024-03-15T25:00", "45366", "5 Foo 2024", "2024-03-155"])(
    "refuses %s",
    (text) => expect(parseInstant(text)).toBeNull(),
  );
});

it("reads a date of two meanings once its file has shown one order, and only one", () => {
  const read = (...texts: string[]) => {
    const seen = new Set<never>();
    return texts
      .map((text) => parseInstant(text, seen))
      .at(-1)
      ?.slice(0, 10);
  };
  expect(read("23/11/2023", "5/4/2021")).toBe("2021-04-05");
  expect(read("11/23/2023", "5/4/2021")).toBe("2021-05-04");
  expect(read("23/11/2023", "11/23/2023", "5/4/2021")).toBeUndefined();
});
