import { expect, it } from "vitest";
import { pickChangelog, pickReadme } from "./find.ts";

/** Each file must win over all that follow it, in whatever order they are listed. */
function expectOrder(pick, paths) {
  paths.forEach((path, at) => {
    expect(pick(paths.slice(at).reverse())).toBe(path);
  });
}

it("prefers the README that is at the root, in English and in Markdown", () => {
  expectOrder(pickReadme, [
    "README.md",
    "Readme.markdown",
    "read_me.TXT",
    "README",
    "readme.html",
    "README.en-US.md",
    "README.de.md",
    "README_zh.rst",
    ".github/README.md",
    "docs/readme.md",
  ]);
});

it("takes no code, image or other package's file for a README", () => {
  const paths = ["readme.js", "readme.png", "README.md.bak", "readmeter.md", "lib/README.md", "readme/a.md"];
  expect(pickReadme(paths)).toBeNull();
});

it("finds a changelog under its usual names", () => {
  expectOrder(pickChangelog, [
    "CHANGELOG.md",
    "ChangeLog",
    "CHANGES.txt",
    "History.md",
    "RELEASE_NOTES.md",
    "NEWS",
    "CHANGELOG-v1.md",
    "docs/changelog.md",
  ]);
  expect(pickChangelog(["history.js", "changeset.md", "newsletter.md", "history.d.ts"])).toBeNull();
});
