import fc from "fast-check";
import { expect, it } from "vitest";
import { cleanDescription, cutShort, listInWords, plainLine } from "./text.ts";

const PIECES = [
  ..."a \n\t\0\x1b\x85\u2028\u202e\u2066🌿`<>*[]()!",
  "\ud83c",
  "<b>",
  "<!--",
  "&#27;",
  "&#x202e;",
];
const anyText = fc.array(fc.constantFrom(...PIECES), { size: "medium" }).map((all) => all.join(""));

it.each([
  ['<p align="center"><img src="a.png"></p><p>Grows</p><p>ferns</p>', "Grows ferns"],
  ["[![build](a.svg)](https://ci.example.test) **Grows** [ferns](b)", "Grows ferns"],
  ['Grows ferns <a href="https://example.te', "Grows ferns"],
  ["Gives an Array<string> for a <dialog>", "Gives an Array<string> for a <dialog>"],
  ["Wraps `<b>&amp;</b>`", "Wraps <b>&amp;</b>"],
  ["&lt;b&gt; R&D &copy", "<b> R&D &copy"],
  ["Matches **/*.js and src/**/*.ts", "Matches **/*.js and src/**/*.ts"],
  ["<!-- logo -->", null],
  [" ", null],
])("cleans the description %j", (written, shown) => {
  expect(cleanDescription(written)).toBe(shown);
});

it("makes one line with nothing that steers a terminal or reorders text", () => {
  fc.assert(
    fc.property(anyText, (text) => {
      for (const line of [plainLine(text), cleanDescription(text) ?? ""]) {
        expect(line).not.toMatch(/[\p{Cc}\p{Cs}\u2028\u202e\u2066]|^ | $| {2}/u);
        expect(plainLine(line)).toBe(line);
      }
    }),
  );
});

it("cuts to a length without splitting a character", () => {
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom("a", "🌿") }),
      fc.integer({ min: 1, max: 12 }),
      (text, most) => {
        const cut = cutShort(text, most);
        expect([cut.length <= most, cut.isWellFormed(), cut === text]).toEqual([
          true,
          true,
          text.length <= most,
        ]);
      },
    ),
  );
  expect(cleanDescription("a".repeat(1_000_000))).toBe(`${"a".repeat(499)}…`);
});

it("lists in words", () => {
  expect(["", "a", "ab", "abc", "abcde"].map((letters) => listInWords([...letters]))).toEqual([
    "",
    "a",
    "a and b",
    "a, b and c",
    "a, b, c and 2 more",
  ]);
});
