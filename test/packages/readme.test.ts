import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { hrefsOf, settledPage, textsOf } from "./read-page.ts";

const HEADINGS = ".readme :is(h2, h3)";

describe("a package's README", () => {
  it("is plain text when it is not Markdown", async () => {
    const text = "= Fernwick\n\n----\n# shell comment\nrun <file>\n----\n";
    const viewer = await startViewer({ packages: [aPackage("fernwick").readme(text, "README.adoc")] });
    const page = await settledPage(viewer, "/pkg:fernwick");
    expect(page.document.querySelector(".readme pre").textContent).toContain("# shell comment\nrun <file>");
    expect(textsOf(page, HEADINGS)).toEqual([]);
    expect(page.text).not.toContain("no README");
  });

  it("comes from the tarball, whatever the packument's copy says", async () => {
    const placeholder = { readme: "ERROR: No README data found!" };
    const viewer = await startViewer({
      packages: [
        aPackage("long").readme(`# Start\n\n${"Some filler words.\n\n".repeat(3500)}## Finish\n`),
        aPackage("present").readme("# Present\n").packument(placeholder),
        aPackage("absent").packument(placeholder),
        aPackage("blank").readme(" \n"),
        aPackage("@types/odd")
          .tarballRoot("odd v1")
          .readme(Buffer.from("\ufeff# Größe", "utf16le"), "Readme.markdown"),
      ],
    });
    const expected = {
      long: ["Start", "Finish"],
      present: ["Present"],
      absent: [],
      blank: [],
      "@types/odd": ["Größe"],
    };
    for (const [name, headings] of Object.entries(expected)) {
      const page = await settledPage(viewer, `/pkg:${name}`);
      expect(textsOf(page, HEADINGS)).toEqual(headings);
      expect(page.text.includes("no README")).toBe(headings.length === 0);
      expect(page.text).not.toContain(placeholder.readme);
    }
    expect(await viewer.api("/readme/absent")).toMatchObject({ html: null, refused: null });
  });

  it("is that of the version shown", async () => {
    const fernwick = aPackage("fernwick")
      .version("1.4.0")
      .readme("# First edition\n")
      .version("2.0.0-rc.1")
      .readme("# Second edition\n")
      .tag("next");
    const viewer = await startViewer({ packages: [fernwick] });
    const shown = async (path) => textsOf(await settledPage(viewer, path), `.heading .version, ${HEADINGS}`);
    expect(await shown("/pkg:fernwick@next")).toEqual(["2.0.0-rc.1", "Second edition"]);
    expect(await shown("/pkg:fernwick")).toEqual(["1.4.0", "First edition"]);
  });

  it("has contents that reach its headings, images from the published commit, and a strict policy", async () => {
    const text = "# Facts\n\n![a](a.png)\n\n## Tabs\n\n<script>alert(1)</script>\n\n## Größe\n";
    const core = aPackage("core")
      .repo("quillmoor/fernwick", { directory: "packages/core" })
      .manifest({ gitHead: "abc1234" })
      .readme(text);
    const viewer = await startViewer({ packages: [core] });
    const page = await settledPage(viewer, "/pkg:core");
    const targets = hrefsOf(page, ".contents a").map(
      (href) => page.document.getElementById(decodeURIComponent(href.slice(1))).textContent,
    );
    expect(targets).toEqual(["Facts", "Tabs", "Größe"]);
    const ids = [...page.document.querySelectorAll("[id]")].map(({ id }) => id);
    expect(ids).toEqual([...new Set(ids)]);
    expect(page.document.querySelector(".readme img").getAttribute("src")).toBe(
      "https://raw.githubusercontent.com/quillmoor/fernwick/abc1234/packages/core/a.png",
    );
    expect(page.html).not.toContain("alert(1)");
    const policy = (await viewer.fetch("/pkg:core")).headers.get("content-security-policy");
    expect(policy).toContain("default-src 'none'");
    expect(policy).not.toContain("unsafe");
  });

  it("is read once for a version, and again only if the registry replaces that version", async () => {
    const viewer = await startViewer({
      packages: [aPackage("fernwick").readme("old")],
      env: { PKGSTATS_REFRESH_MINUTES: "0" },
    });
    await viewer.api("/readme/fernwick");
    await viewer.api("/files/fernwick");
    await viewer.settle();
    expect(viewer.up.registry.requestsTo(/\.tgz/)).toHaveLength(1);
    viewer.up.add(aPackage("fernwick").readme("new"));
    await expect
      .poll(async () => (await viewer.api("/readme/fernwick")).html, { timeout: 20_000 })
      .toBe("<p>new</p>");
  });
});
