import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { csvFile } from "./csv.ts";

it("writes any text so that it reads back, and never as a formula", () => {
  const text = fc.string({ unit: fc.constantFrom(..."a=+-@,;\"' \t\r\né") });
  fc.assert(
    fc.property(text, fc.integer(), (value, number) => {
      const [[cell, figure], ...more] = parse(csvFile("x", [[value, number]]).body);
      expect(cell).not.toMatch(/^[=+\-@\t\r]/);
      expect([value, `'${value}`]).toContain(cell);
      expect([figure, more]).toEqual([String(number), []]);
    }),
  );
});

it("leaves unknown values empty, and keeps a file name out of the header's syntax", () => {
  const { body, headers } = csvFile('a"b\r\n', [[null, undefined, 0]]);
  expect([body, headers["content-disposition"]]).toEqual([",,0\r\n", 'attachment; filename="a-b-.csv"']);
});
