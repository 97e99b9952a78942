import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { hrefsOf, settledPage, statusOf, textsOf } from "./read-page.ts";

const fernwick = () =>
  aPackage("fernwick")
    .file("package.json", "{}")
    .file("lib/a b#.js", 'const tag = "<b>";\nlet n = 1;\n')
    .file("lib/deep/c.txt", "c")
    .file("logo.png", Buffer.alloc(64))
    .file("History.md", "# 1.0.0\n\nFirst.");

describe("the files tab", () => {
  it("walks from the tarball's folders to a highlighted file with line links", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    const top = await settledPage(viewer, "/pkg:fernwick?tab=files");
    expect(textsOf(top, "#files tbody tr")).toEqual([
      "lib/2 files31 B",
      "History.md15 B",
      "logo.png64 B",
      "package.json2 B",
    ]);
    const folder = await viewer.page(hrefsOf(top, "#files tbody a")[0]);
    expect(textsOf(folder, "#files tbody a")).toEqual(["deep/", "a b#.js"]);
    const file = await settledPage(viewer, hrefsOf(folder, "#files tbody a")[1]);
    expect(textsOf(file, ".source code")).toEqual(['const tag = "<b>";', "let n = 1;"]);
    expect(textsOf(file, "#L2 code span")).toContain("let");
    expect(hrefsOf(file, ".source a")).toEqual(["#L1", "#L2"]);
    expect((await settledPage(viewer, "/pkg:fernwick?tab=files&file=logo.png")).text).toContain("binary");
  });

  it("answers the same through the API, and 404 for a path that the tarball does not list", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    expect((await viewer.api("/files/fernwick")).files).toContainEqual({ path: "lib/deep/c.txt", size: 1 });
    expect(await viewer.api("/file/fernwick?path=lib/deep/c.txt")).toEqual({ lines: ["c"], refused: null });
    expect(await viewer.api("/file/fernwick?path=logo.png")).toEqual({ lines: null, refused: null });
    for (const path of ["absent.js", "../package.json", "li"]) {
      expect(await statusOf(viewer, `/api/v1/file/fernwick?path=${path}`)).toBe(404);
      expect(await statusOf(viewer, `/pkg:fernwick?tab=files&file=${path}`)).toBe(404);
    }
    expect(await statusOf(viewer, "/api/v1/file/fernwick")).toBe(400);
  });

  it("offers the changelog when there is one", async () => {
    const viewer = await startViewer({ packages: [fernwick(), aPackage("bare")] });
    expect(hrefsOf(await settledPage(viewer, "/pkg:fernwick"))).toContain("/pkg:fernwick?tab=changelog");
    expect(textsOf(await settledPage(viewer, "/pkg:fernwick?tab=changelog"), ".readme p")).toEqual([
      "First.",
    ]);
    expect((await viewer.api("/changelog/fernwick")).headings).toMatchObject([{ text: "1.0.0" }]);
    expect(hrefsOf(await settledPage(viewer, "/pkg:bare")).join()).not.toContain("changelog");
    expect(await viewer.api("/changelog/bare")).toMatchObject({ html: null, refused: null });
  });
});
