import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { factsOf, hrefsOf, settledPage, statusOf, textsOf } from "./read-page.ts";

describe("old and odd manifests", () => {
  it("reads fields in every shape that has been published", async () => {
    const shapes = [
      [{ license: { type: "ISC", url: "https://example.test/l" } }, { licenses: ["ISC"] }, "ISC"],
      [
        { licenses: [{ type: "MIT" }, { type: "Apache-2.0" }] },
        { licenses: ["MIT", "Apache-2.0"] },
        "MIT, Apache-2.0",
      ],
      [{ contributors: { name: "Odile Varnak" } }, { contributors: ["Odile Varnak"] }, "Odile Varnak"],
      [{ keywords: "moss, fern" }, { keywords: ["moss", "fern"] }, "moss"],
      [
        { author: "Odile Varnak <odile@example.test> (https://example.test)" },
        { author: "Odile Varnak" },
        "Odile Varnak",
      ],
      [{ author: { email: "odile@example.test" } }, { author: null }, ""],
      [{ engines: ["node >=0.4", { npm: "1" }] }, { engines: { node: ">=0.4", npm: "1" } }, "node >=0.4"],
      [
        { repository: [{ url: "quillmoor/fern" }] },
        { repository: "https://github.com/quillmoor/fern" },
        "quillmoor/fern",
      ],
      [
        { homepage: "javascript:alert(1)", bugs: { email: "a@example.test" } },
        { homepage: null, bugs: null },
        "",
      ],
      [{ deprecated: true }, { deprecated: true }, "Deprecated"],
      [{ deprecated: "" }, { deprecated: false }, ""],
      [
        { description: { en: "x" }, license: 3, keywords: [{}], dependencies: 1 },
        { description: null, licenses: [] },
        "",
      ],
      [{ keywords: [`${"a".repeat(49)}🌿`] }, {}, "🌿"],
    ];
    const viewer = await startViewer({
      packages: shapes.map(([fields], index) => aPackage(`odd-${index}`).manifest(fields)),
    });
    for (const [index, [, answer, shown]] of shapes.entries()) {
      expect(await viewer.api(`/packages/odd-${index}`)).toMatchObject(answer);
      const page = await viewer.page(`/pkg:odd-${index}`);
      expect(page.status).toBe(200);
      expect(page.text).toContain(shown);
      expect(page.text).not.toMatch(/\[object Object]|undefined|odile@/);
    }
  });

  it("dates a package by its release, and invents no date", async () => {
    const time = {
      created: "2019-01-05T10:00:00.000Z",
      modified: "2026-02-01T10:00:00.000Z",
      "1.2.0": "2021-05-04T12:00:00.000Z",
    };
    const viewer = await startViewer({
      packages: [
        aPackage("dated").version("1.2.0").packument({ time }),
        aPackage("undated").version("1.2.0").packument({ time: undefined }),
        aPackage("misdated")
          .version("1.2.0")
          .packument({ time: { "1.2.0": "1970-01-01T00:00:00Z", created: "soon" } }),
      ],
    });
    expect(await viewer.api("/packages/dated")).toMatchObject({
      published: time["1.2.0"],
      created: time.created,
    });
    expect((await viewer.page("/pkg:dated")).text).toContain("4 May 2021");
    for (const name of ["undated", "misdated"]) {
      expect(await viewer.api(`/packages/${name}`)).toMatchObject({ published: null, created: null });
      for (const tab of ["readme", "versions"]) {
        const page = await viewer.page(`/pkg:${name}?tab=${tab}`);
        expect(page.status).toBe(200);
        expect(page.text).not.toMatch(/Invalid Date|NaN|1970/);
      }
    }
  });

  it("opens a package named like a route, a property or a file", async () => {
    const names =
      "settings search compare api v @quillmoor/v @quillmoor/access @quillmoor/versions constructor toString robots.txt JSONStream jsonstream it's(old)! 1".split(
        " ",
      );
    const viewer = await startViewer({ packages: names.map((name) => aPackage(name)) });
    for (const name of names) {
      const { url } = await viewer.page(`/search?q=${encodeURIComponent(`pkg:${name}`)}`);
      const page = await viewer.page(url);
      expect([page.status, textsOf(page, "h1"), textsOf(page, ".heading .version")]).toEqual([
        200,
        [name],
        ["1.0.0"],
      ]);
      expect(await viewer.api(`/packages/${name}`)).toMatchObject({ name, version: "1.0.0" });
    }
  });

  it("takes the latest version from its tag, not from the highest or the newest", async () => {
    const fernwick = aPackage("fernwick")
      .version("2.1.0", { description: "two" })
      .published("2025-01-10T12:00:00Z")
      .tag("latest")
      .version("3.0.0", { description: "three" })
      .tag("next")
      .version("1.9.5", { description: "one" })
      .tag("old")
      .packument({ description: "one" });
    const viewer = await startViewer({ packages: [fernwick] });
    expect(await viewer.api("/packages/fernwick")).toMatchObject({
      version: "2.1.0",
      description: "two",
      published: "2025-01-10T12:00:00.000Z",
    });
    expect(textsOf(await viewer.page("/pkg:fernwick"), ".heading .version")).toEqual(["2.1.0"]);
    expect(await (await viewer.fetch("/badge/version/fernwick.svg")).text()).toContain("2.1.0");
  });

  it("links to a repository that opens, however it was written", async () => {
    const root = "https://github.com/quillmoor/fern.js";
    const forms = [
      [{ url: "git+https://github.com/quillmoor/fern.js.git" }, root],
      [{ url: root }, root],
      [{ url: "git://github.com/quillmoor/fern.js.git" }, root],
      [{ url: "git+ssh://git@github.com/quillmoor/fern.js.git" }, root],
      ["git@github.com:quillmoor/fern.js.git", root],
      ["quillmoor/fern.js", root],
      ["gitlab:quillmoor/fern.js", "https://gitlab.com/quillmoor/fern.js"],
      [{ url: `git+${root}.git`, directory: "packages/core" }, `${root}/tree/HEAD/packages/core`],
    ];
    const viewer = await startViewer({
      packages: forms.map(([repository], index) => aPackage(`fern-${index}`).manifest({ repository })),
    });
    for (const [index, [, href]] of forms.entries()) {
      expect((await viewer.api(`/packages/fern-${index}`)).repository).toBe(href);
      expect(hrefsOf(await viewer.page(`/pkg:fern-${index}`))).toContain(href);
    }
  });

  it("shows a description as text, the same on the page and in a search", async () => {
    const written = "<!-- logo -->fernwick wraps `<dialog>` &amp; checks <b>a</b> < b";
    const viewer = await startViewer({ packages: [aPackage("fernwick").description(written)] });
    for (const path of ["/search?q=wraps", "/pkg:fernwick"]) {
      const page = await settledPage(viewer, path);
      expect(page.text).toContain("fernwick wraps <dialog> & checks a < b");
      expect(page.text).not.toContain("logo");
      expect(page.document.querySelector("main dialog")).toBeNull();
    }
  });
});

describe("a mirror's thin packuments", () => {
  it("give a whole page, which says what the mirror leaves out", async () => {
    const fernwick = aPackage("fernwick")
      .description("Grows ferns")
      .maintainer("odile")
      .repo("quillmoor/fernwick")
      .manifest({ license: "MIT" })
      .version("1.9.0")
      .readme("# Ferns\n\n[guide](guide.md)")
      .version("1.10.0");
    const viewer = await startViewer({ packages: [fernwick] });
    viewer.up.registry.thin = true;
    const answer = await viewer.api("/packages/fernwick");
    expect(answer).toMatchObject({
      version: "1.10.0",
      description: "Grows ferns",
      licenses: ["MIT"],
      maintainers: [],
      created: null,
    });
    const { files } = await viewer.api("/files/fernwick");
    expect(answer.unpackedSize).toBe(files[0].size + files[1].size);
    const page = await viewer.page("/pkg:fernwick");
    expect(hrefsOf(page, ".readme a")).toContain("https://github.com/quillmoor/fernwick/blob/HEAD/guide.md");
    expect(factsOf(page).Maintainers).toBe("not given by this registry");
    expect(await statusOf(viewer, "/pkg:absent")).toBe(404);
  });

  it("never promote a version above the tag when the tagged one is left out", async () => {
    const fernwick = aPackage("fernwick")
      .version("1.0.0")
      .version("3.0.0")
      .packument({ "dist-tags": { latest: "2.0.0", gone: "2.1.0" } });
    const viewer = await startViewer({ packages: [fernwick] });
    const { version, tags } = await viewer.api("/packages/fernwick");
    expect([version, tags]).toEqual(["1.0.0", { latest: "1.0.0" }]);
  });
});
