import { expect, it } from "vitest";
import { countOf, instantOf, textOf, webAddressOf } from "./loose.ts";

it.each([
  ["2021-05-04T12:00:00Z", "2021-05-04T12:00:00.000Z"],
  ["2021-05-04T14:00:00+02:00", "2021-05-04T12:00:00.000Z"],
  ["2021-05-04 12:00:00.123456", "2021-05-04T12:00:00.123Z"],
  ["2021-05-04", "2021-05-04T00:00:00.000Z"],
  ["1970-01-01T00:00:00Z", null],
  ["0001-01-01T00:00:00Z", null],
  ["2021-13-01", null],
  ["May 2021", null],
  [1_620_129_600, null],
])("reads the instant %j as %s", (value, instant) => {
  expect(instantOf(value)).toBe(instant);
});

it.each([
  [" https://example.test ", "https://example.test"],
  ["example.test/docs#a", "https://example.test/docs#a"],
  ["http://user:secret@example.test/a b", "http://example.test/a%20b"],
  ["README.md", null],
  ["/docs", null],
  ["javascript:alert(1)", null],
  ["mailto:a@example.test", null],
  [{ url: "https://example.test" }, null],
])("links %j to %s", (value, address) => {
  expect(webAddressOf(value)).toBe(address);
});

it("takes only whole counts from zero, and text that says something", () => {
  expect([0, 7, -1, 1.5, "7", 1e30].map(countOf)).toEqual([0, 7, null, null, null, null]);
  expect([" a\n b ", "abcdef", " ", 7].map((value) => textOf(value, 5))).toEqual([
    "a b",
    "abcd…",
    null,
    null,
  ]);
});
