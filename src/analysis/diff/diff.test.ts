import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { applyPatch, diffArrays } from "diff";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { listFileChanges } from "./file-changes.ts";
import { diffLines } from "./line-diff.ts";
import { writePatch } from "./patch.ts";
import { showFiles } from "./shown-files.ts";

const version = (files: Record<string, string | Buffer>) => ({
  name: "fernwick",
  version: "1.0.0",
  files: new Map(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)])),
});

const lines = fc.array(fc.constantFrom("a\n", "b\n", "c\n", "d\n", "\n", "e\n"), { maxLength: 40 });
const edited = (edits) => edits.reduce((sum, e) => sum + e.fromEnd - e.from + e.toEnd - e.to, 0);

describe("the line diff", () => {
  it("gives a patch that turns the old text into the new", () => {
    const text = fc.tuple(lines, fc.constantFrom("", "end")).map(([all, last]) => all.join("") + last);
    fc.assert(
      fc.property(text, text, (from, to) => {
        const [file] = writePatch(version({ f: from }), version({ f: to })).files;
        expect(file ? applyPatch(from, file.text) : from).toBe(to);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it("is as short as a diff can be", () => {
    fc.assert(
      fc.property(lines, lines, (from, to) => {
        const shortest = diffArrays(from, to).reduce(
          (sum, part) => sum + (part.added || part.removed ? part.count : 0),
          0,
        );
        expect(edited(diffLines(from, to))).toBe(shortest);
      }),
      { seed: 2, numRuns: 300 },
    );
  });

  it("stays right, and short, past the edits that the exact method takes", () => {
    const from = Array.from({ length: 9000 }, (_, n) => (n % 3 ? `line ${n}\n` : "}\n"));
    const to = from.map((line, n) => (n % 3 === 0 && n % 9 ? "line 1\n" : line));
    expect(edited(diffLines(from, to))).toBe(4000);
    const [file] = writePatch(version({ f: from.join("") }), version({ f: to.join("") })).files;
    expect(applyPatch(from.join(""), file.text)).toBe(to.join(""));
  });
});

describe("the files of a change", () => {
  it("are listed with their lines, and folded where a program wrote them", () => {
    const { files } = listFileChanges(
      version({ same: "x\n", gone: "a\nb\n", "a.js": "1\n2\n", "logo.png": "\0a" }),
      version({
        same: "x\n",
        empty: "",
        "a.js": "1\n3\n4\n",
        "logo.png": "\0b",
        "a.js.map": "{}",
        "b.js": "f();".repeat(500),
        "c.js": "// @generated\n",
      }),
    );
    expect(files.map((file) => Object.values(file).join(" "))).toEqual([
      "a.js changed 2 1",
      "a.js.map added 1 0 source map",
      "b.js added 1 0 minified",
      "c.js added 1 0 generated",
      "empty added 0 0",
      "gone removed 0 2",
      "logo.png changed   binary",
    ]);
  });

  it("say which were too large to compare", () => {
    const { files, unchecked } = listFileChanges(version({}), version({ "big.txt": "\n".repeat(500_001) }));
    expect(files[0]).toMatchObject({ added: null, omitted: "too large" });
    expect(unchecked[0]).toMatch(/big\.txt.*500,000 lines/);
  });

  it("make a patch that git applies, whatever their names, line ends and encoding", () => {
    const from = {
      "a b.txt": "1\n",
      "crlf.js": "a\r\nb\r\n",
      old: "x",
      "l1.txt": Buffer.from("caf\xe9\n", "latin1"),
    };
    const to = {
      "a b.txt": "2\n",
      "crlf.js": "a\r\nc\r\n",
      'é/"q".js': "\ufeffé\n",
      empty: "",
      "l1.txt": Buffer.from("th\xe9\n", "latin1"),
    };
    const folder = mkdtempSync(join(tmpdir(), "patch-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const [path, content] of Object.entries(from)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    const input = Buffer.concat(
      writePatch(version(from), version(to)).files.map(({ text, encoding }) => Buffer.from(text, encoding)),
    );
    execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd: folder, input });
    for (const [path, content] of Object.entries(to))
      expect(readFileSync(join(folder, path))).toEqual(Buffer.from(content));
    expect(() => readFileSync(join(folder, "old"))).toThrow();
  });
});

describe("a shown file", () => {
  const show = (from: string, to: string, skip = 0, take = 100) =>
    showFiles(version({ "a.js": from }), version({ "a.js": to }), { paths: ["a.js"], skip, take })[0];

  it("is coloured as a whole, so a hunk inside a comment is a comment", () => {
    const comment = `/*\n${"text\n".repeat(9)}`;
    const added = show(`${comment}*/`, `${comment}return <b>\n*/`).hunks[0].find(({ sign }) => sign === "+");
    expect(added).toEqual({
      sign: "+",
      from: null,
      to: 11,
      html: '<span class="hljs-comment">return &lt;b&gt;</span>',
    });
  });

  it("spells out marks that reorder text, and cuts a 5 MB line", () => {
    expect(show("", "a\u202eb").hunks[0][0].html).toContain("<mark>\\u202e</mark>");
    expect(show("", "x".repeat(5_000_000)).hunks[0][0].html).toMatch(/^x{2000}<mark>… and 4,998,000 more/);
  });

  it("comes in windows", () => {
    const { hunks, linesLeft } = show("", "a\n".repeat(10), 4, 4);
    expect([hunks[0].map(({ to }) => to), linesLeft]).toEqual([[5, 6, 7, 8], 2]);
  });
});
