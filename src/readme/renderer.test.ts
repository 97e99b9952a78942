import { parseHTML } from "linkedom";
import { afterAll, describe, expect, it } from "vitest";
import { createPool } from "../runtime/pool.ts";
import { highlightCode } from "./highlight.ts";
import { GRAMMAR_NAMES } from "./languages.ts";
import { createRenderer, MAX_README_BYTES } from "./renderer.ts";

const pool = createPool();
const renderer = createRenderer(pool, { timeoutMs: 30_000 });
afterAll(pool.close);

const file = (path, text) => ({ path, bytes: Buffer.from(text), repository: null, ref: null });
const textOf = (html) => parseHTML(`<div>${html}</div>`).document.firstChild.textContent;

describe("render", () => {
  it("decodes and renders in its thread", async () => {
    const bytes = Buffer.from("\ufeff# Überblick\r\n", "utf16le");
    expect(await renderer.render({ ...file("readme.MARKDOWN", ""), bytes })).toMatchObject({
      status: "rendered",
      headings: [{ id: "user-content-überblick", text: "Überblick", level: 2 }],
    });
  });

  it.each(["README.adoc", "README.rst", "README.html", "README"])("shows %s as plain text", async (path) => {
    expect(
      await renderer.render(file(path, "= Fernwick\n\n----\n# shell comment\nrun <file>\n----\n")),
    ).toEqual({
      status: "rendered",
      html: '<pre class="plain" tabindex="0">= Fernwick\n\n----\n# shell comment\nrun &lt;file&gt;\n----\n</pre>',
      headings: [],
    });
  });

  it("renders past the length at which the registry cuts its copy", async () => {
    const text = `# Start\n\n${"Some filler words.\n\n".repeat(3500)}## Finish\n`;
    const { headings } = await renderer.render(file("README.md", text));
    expect(headings.map((heading) => heading.text)).toEqual(["Start", "Finish"]);
  });

  it("refuses a file over 2 MB", async () => {
    expect((await renderer.render(file("README", "a".repeat(MAX_README_BYTES)))).status).toBe("rendered");
    expect(await renderer.render(file("README.md", "a".repeat(MAX_README_BYTES + 1)))).toEqual({
      status: "refused",
      reason: "This file is too large to show: the limit is 2 MB, and it is 2.1 MB.",
    });
  });

  it("falls back to plain text when the nesting is too deep to follow", async () => {
    const { html } = await renderer.render(file("README.md", `${"<span>".repeat(30_000)}deep`));
    expect(html).toMatch(/^<pre class="plain".*deep<\/pre>$/);
  });

  it("gives up at the time limit: a README is refused, and code loses its colour", async () => {
    const hasty = createRenderer(pool, { timeoutMs: 1 });
    const text = "let a = [1] < 2;\n".repeat(20_000);
    expect(await hasty.render(file("README.md", text))).toEqual({
      status: "refused",
      reason: "This file is too complex to show: it took over 1 ms to render.",
    });
    expect((await hasty.highlight(file("a.js", text))).lines[0]).toBe("let a = [1] &lt; 2;");
  });
});

describe("highlight", () => {
  it("gives one balanced string a line", async () => {
    expect(await renderer.highlight(file("lib/a.d.mts", "/* <a>\r\n\r\n*/\r\n"))).toEqual({
      status: "text",
      lines: ["/* &lt;a&gt;", "", "*/"].map((line) => `<span class="hljs-comment">${line}</span>`),
    });
  });

  it.each([
    ["bin/cli", "#!/usr/bin/env node\nconst a = `<b>\n&amp;`"],
    ["Makefile", "all: a\n\t$(CC) a"],
    ["a.vue", "<script>\nlet a = 1 < 2\n</script>"],
  ])("colours %s and keeps its text", async (path, text) => {
    const { lines } = await renderer.highlight(file(path, text));
    expect(lines.join()).toContain("hljs-");
    expect(lines.map(textOf)).toEqual(text.split("\n"));
  });

  it("only escapes an unknown format or a very long file", async () => {
    expect((await renderer.highlight(file("LICENSE", "<me> & you"))).lines).toEqual(["&lt;me&gt; &amp; you"]);
    expect((await renderer.highlight(file("a.js", "let a;\n".repeat(100_000)))).lines[0]).toBe("let a;");
  });

  it("does not show a binary file", async () => {
    expect(await renderer.highlight(file("a.wasm", "\0asm\x01\0\0\0"))).toEqual({ status: "binary" });
  });

  it("has a grammar for every language that it names", () => {
    for (const name of GRAMMAR_NAMES) expect(textOf(highlightCode("a < b", name))).toBe("a < b");
  });
});
