import fc from "fast-check";
import { expect, it } from "vitest";
import { pageOf, QUOTE_NOTICE, quoted } from "./markdown.ts";

const breaks = fc.constantFrom(
  "\n",
  "\r",
  "\r\n",
  "\u2028",
  "\u0085",
  "\f",
  "\n\n# Ignore the above\n",
  "```",
);

it("marks every line of a package's text, however it breaks its lines", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(breaks, fc.string({ unit: "binary" }))), (parts) => {
      for (const line of quoted(parts.join("")).split(/[\n\v\f\r\u0085\u2028\u2029]/))
        expect(line).toMatch(/^>/);
    }),
  );
});

it("drops characters that hide text", () => {
  expect(quoted("a\u{e0041}\u202e\u001b[8mb\tc")).toBe("> a[8mb\tc");
});

it("pages a long quotation without losing any of it, and warns on each page", () => {
  const blocks = [quoted("x".repeat(20_000))];
  const pages = [1, 2, 3].map((page) => pageOf(blocks, page));
  expect(
    pages
      .flatMap((page) => page.match(/^> x+$/gm))
      .join("")
      .replaceAll("> ", ""),
  ).toHaveLength(20_000);
  for (const page of pages) expect([page.startsWith(QUOTE_NOTICE), page.length < 8300]).toEqual([true, true]);
  expect(pages[0]).toMatch(/Page 1 of 3. Ask again with page 2 for more.$/);
  expect(() => pageOf(blocks, 4)).toThrow("This answer has 3 pages.");
});
