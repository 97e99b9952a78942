import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readComment } from "./doc-comments.ts";

const comment = (...lines: string[]) => `/**\n${lines.map((line) => ` * ${line}\n`).join("")} */`;

describe("a doc comment", () => {
  it("keeps a decorator and a scoped import inside an example", () => {
    const code = ["```ts", 'import { Get } from "@acme/web";', "@get()", "class A {}", "```"];
    expect(readComment(comment("Routes.", "@example", ...code)).doc).toBe(
      `Routes.\n\n**Example**\n\n${code.join("\n")}`,
    );
  });

  it("fences a bare example, and lists parameters without their types", () => {
    const { doc } = readComment(
      comment(
        "@param {{a: string}} [options] - How.",
        "@returns {number} The count.",
        "@example",
        "count();",
      ),
    );
    expect(doc).toBe(
      "**Parameters**\n\n- `options`: How.\n\n**Returns** The count.\n\n**Example**\n\n```ts\ncount();\n```",
    );
  });

  it("keeps a type in prose from being taken for HTML, and writes out links", () => {
    expect(
      readComment(
        "/** An Array<T> or `Set<T>`, see {@link Other} and {@link https://example.test the guide}. */",
      ).doc,
    ).toBe("An Array\\<T> or `Set<T>`, see `Other` and [the guide](https://example.test).");
  });

  it("tells a deprecation with advice from one without and from none", () => {
    const comments = ["/** @deprecated Use b. */", "/** @deprecated */", "/** Not me@deprecated.test */"];
    expect(comments.map((each) => readComment(each).deprecation)).toEqual(["Use b.", "", null]);
  });

  it("keeps every word of a description, whatever tags follow it", () => {
    const words = fc.array(fc.stringMatching(/^[a-z]{1,8}$/), { minLength: 1 });
    const tags = fc.array(
      fc.constantFrom("@param", "@param {", "@example", "@see {@link", "@returns {{", "```", "@x"),
    );
    fc.assert(
      fc.property(words, tags, (text, rest) => {
        expect(readComment(comment(text.join(" "), ...rest)).doc).toMatch(new RegExp(`^${text.join(" ")}`));
      }),
      { seed: 1 },
    );
  });
});
