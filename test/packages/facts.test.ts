import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { factsOf, hrefsOf, settledPage, textsOf } from "./read-page.ts";

describe("the facts of a package", () => {
  it("are the same on the page and in the API", async () => {
    const fernwick = aPackage("fernwick")
      .maintainer("odile")
      .keywords("moss")
      .daily(10)
      .provenance()
      .repo("quillmoor/fernwick", { stars: 1234, openIssues: 7, archived: true })
      .advisory("<2", { title: "Spores escape", severity: "critical" })
      .deprecated("Use bracken.")
      .file("index.js", "")
      .file("a.d.ts", "")
      .manifest({
        license: "MIT",
        type: "module",
        types: "a.d.ts",
        engines: { node: ">=20" },
        scripts: { postinstall: "node setup.js", test: "vitest" },
        funding: ["https://fund.example.test/a", { url: "https://fund.example.test/b" }],
        homepage: "https://fernwick.example.test/",
        dist: { unpackedSize: 1_250_000 },
      });
    const viewer = await startViewer({ packages: [fernwick] });
    expect(await viewer.api("/packages/fernwick")).toMatchObject({
      licenses: ["MIT"],
      keywords: ["moss"],
      maintainers: ["odile"],
      format: "esm",
      types: "bundled",
      engines: { node: ">=20" },
      installScripts: ["postinstall: node setup.js"],
      provenance: true,
      unpackedSize: 1_250_000,
      funding: ["https://fund.example.test/a", "https://fund.example.test/b"],
      homepage: "https://fernwick.example.test/",
      deprecation: "Use bracken.",
      github: { stars: 1234, openIssues: 7, archived: true },
      advisories: [{ title: "Spores escape", severity: "critical" }],
      downloads: { week: 70, month: 300 },
      stale: false,
    });
    const page = await viewer.page("/pkg:fernwick");
    expect(factsOf(page)).toMatchObject({
      Licence: "MIT",
      Types: "Bundled",
      "Module format": "ESM",
      Engines: "node >=20",
      "Install scripts": "postinstall: node setup.js",
      Provenance: "attested",
      "Unpacked size": "1.3 MB",
      Maintainers: "odile",
      Repository: expect.stringMatching(/1,234 stars.*7 open issues/),
    });
    expect(textsOf(page, ".notice").join()).toMatch(/Use bracken\..*Spores escape.*Archived/);
    expect(hrefsOf(page)).toEqual(expect.arrayContaining(["https://fund.example.test/b", "/@odile"]));
  });

  it("find types in the manifest, beside the entry file, or in @types", async () => {
    const viewer = await startViewer({
      packages: [
        aPackage("beside").manifest({ main: "./lib/main" }).file("lib/main.d.ts", ""),
        aPackage("stray").manifest({ main: "lib/main.js" }).file("vendor/other.d.ts", ""),
        aPackage("@quillmoor/apart"),
        aPackage("@types/quillmoor__apart"),
        aPackage("stubbed"),
        aPackage("@types/stubbed").deprecated("A stub."),
        aPackage("unsure"),
      ],
    });
    viewer.up.registry.fail(500, { match: "/@types/unsure" });
    const expected = {
      beside: "bundled",
      stray: "none",
      "@quillmoor/apart": "definitely-typed",
      stubbed: "none",
      unsure: null,
    };
    for (const [name, types] of Object.entries(expected))
      expect([name, (await viewer.api(`/packages/${name}`)).types]).toEqual([name, types]);
    expect(hrefsOf(await viewer.page("/pkg:@quillmoor/apart"))).toContain("/pkg:@types/quillmoor__apart");
  });

  it("call a package types only when its tarball holds no code", async () => {
    const typed = (name) => aPackage(name).manifest({ types: "index.d.ts" }).file("index.d.ts", "");
    const viewer = await startViewer({ packages: [typed("shapes"), typed("tools").file("index.js", "")] });
    expect((await viewer.api("/packages/shapes")).format).toBeNull();
    expect((await viewer.api("/packages/tools")).format).toBe("commonjs");
    expect(factsOf(await settledPage(viewer, "/pkg:shapes"))["Module format"]).toBe("Types only");
  });

  it("guess no name on a registry that is not known to be public", async () => {
    const env = { PKGSTATS_DOWNLOADS_URL: "off", PKGSTATS_GITHUB_URL: "off" };
    const viewer = await startViewer({ packages: [aPackage("fernwick").repo("quillmoor/fernwick")], env });
    viewer.up.registry.hasAdvisories = false;
    expect(await viewer.api("/packages/fernwick")).toMatchObject({
      types: null,
      github: null,
      advisories: null,
      downloads: null,
    });
    expect(factsOf(await viewer.page("/pkg:fernwick"))).toMatchObject({
      Types: "Not bundled",
      Advisories: "unchecked",
    });
    expect(viewer.up.registry.requestsTo(/@types/)).toEqual([]);
  });

  it("warn when a release drops provenance, but not for an older line's later backport", async () => {
    const viewer = await startViewer({
      packages: [
        aPackage("dropped")
          .version("1.0.0")
          .provenance()
          .version("2.0.0")
          .provenance(false)
          .tag("latest")
          .version("1.0.1")
          .provenance(),
        aPackage("adopted").version("1.0.0").version("2.0.0").tag("latest").version("1.0.1").provenance(),
      ],
    });
    expect((await viewer.api("/packages/dropped")).provenanceLostSince).toBe("1.0.0");
    expect((await viewer.page("/pkg:dropped")).text).toContain("Provenance dropped");
    expect((await viewer.api("/packages/adopted")).provenanceLostSince).toBeNull();
  });

  it("name a native or lighter replacement", async () => {
    const viewer = await startViewer({
      packages: ["left-pad", "is-odd", "chalk", "constructor"].map((name) => aPackage(name)),
    });
    const replacement = async (name) => (await viewer.api(`/packages/${name}`)).replacement;
    expect((await replacement("left-pad")).text).toContain("padStart");
    expect((await replacement("is-odd")).text).toContain("% 2");
    expect((await replacement("chalk")).text).toContain("styleText");
    expect(await replacement("constructor")).toBeNull();
    expect((await viewer.page("/pkg:left-pad")).text).toContain("padStart");
  });

  it("follow a renamed repository, and say when one is gone or GitHub is limiting us", async () => {
    const viewer = await startViewer({
      packages: [
        aPackage("moved").repo("old/fern", { stars: 5 }),
        aPackage("gone").manifest({ repository: "old/gone" }),
        aPackage("limited").repo("old/limited"),
      ],
    });
    viewer.up.github.rename("old/fern", "new/fern");
    expect((await viewer.api("/packages/moved")).github.stars).toBe(5);
    expect((await settledPage(viewer, "/pkg:gone")).text).toContain("private, blocked or gone");
    viewer.up.github.fail(403, { headers: { "retry-after": "600" } });
    expect((await settledPage(viewer, "/pkg:limited")).text).toContain("GitHub is limiting our requests");
    expect(viewer.up.github.requestsTo(/limited/)).toHaveLength(1);
  });

  it("give each installer's command, for the version shown and safe to paste", async () => {
    const viewer = await startViewer({
      packages: [aPackage("fernwick").version("1.0.0").version("2.0.0"), aPackage("old(one)")],
    });
    const commands = async (spec) => textsOf(await viewer.page(`/pkg:${spec}`), ".install code");
    expect(await commands("fernwick")).toEqual([
      "npm install fernwick",
      "pnpm add fernwick",
      "yarn add fernwick",
      "bun add fernwick",
    ]);
    expect((await commands("fernwick@1"))[0]).toBe("npm install fernwick@1.0.0");
    expect((await commands("old(one)"))[0]).toBe("npm install 'old(one)'");
  });
});
