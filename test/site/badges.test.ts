import { DOMParser } from "linkedom";
import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";

const core = () =>
  aPackage("@quillmoor/core")
    .version("2.0.0-rc.1", { license: "MIT", types: "index.d.ts", dist: { unpackedSize: 12_345 } })
    .file("index.d.ts", "")
    .maintainer("kim")
    .daily(100);

async function badge(viewer, path) {
  const response = await viewer.fetch(`/badge/${path}.svg`);
  const body = await response.text();
  const svg = new DOMParser().parseFromString(body, "image/svg+xml").documentElement;
  expect([response.headers.get("content-type"), svg.getAttribute("role")]).toEqual(["image/svg+xml", "img"]);
  return { status: response.status, name: svg.getAttribute("aria-label"), body };
}

it.each(["@quillmoor/core", "@quillmoor%2Fcore", "%40quillmoor%2Fcore"])(
  "draws every badge of a scoped package written %s",
  async (name) => {
    const viewer = await startViewer({ packages: [core()] });
    const values = {
      version: "v2.0.0-rc.1",
      license: "MIT",
      downloads: "3K/month",
      types: "bundled",
      size: "12.3 kB",
    };
    await viewer.api("/packages/@quillmoor/core");
    for (const [kind, value] of Object.entries(values)) {
      expect(await badge(viewer, `${kind}/${name}`)).toMatchObject({
        status: 200,
        name: `${kind}: ${value}`,
      });
    }
  },
);

it("sums an account's downloads", async () => {
  const viewer = await startViewer({ packages: [core(), aPackage("mosskit").maintainer("kim").daily(50)] });
  await viewer.api("/accounts/kim");
  await viewer.settle();
  expect((await badge(viewer, "downloads/@kim")).name).toBe("downloads: 4.5K/month");
});

it("tells not found, unavailable and unknown apart, and never draws a zero for them", async () => {
  const viewer = await startViewer({ packages: [aPackage("uncounted")] });
  viewer.up.registry.fail(500, { match: "/down" });
  expect(await badge(viewer, "downloads/nothing")).toMatchObject({
    status: 404,
    name: "downloads: not found",
  });
  expect(await badge(viewer, "downloads/down")).toMatchObject({
    status: 503,
    name: "downloads: unavailable",
  });
  expect(await badge(viewer, "downloads/uncounted")).toMatchObject({
    status: 200,
    name: "downloads: unknown",
  });
  expect((await viewer.page("/badge/stars/uncounted.svg")).text).toContain('There is no badge "stars"');
});

it.each(["hang", 500] as const)("draws a known package's badge while its counts give %s", async (fault) => {
  const viewer = await startViewer({ packages: [core()] });
  viewer.up.downloads.fail(fault);
  expect(await badge(viewer, "downloads/@quillmoor/core")).toMatchObject({
    status: 200,
    name: "downloads: unknown",
  });
});

it("keeps a licence as text", async () => {
  const viewer = await startViewer({ packages: [aPackage("odd").manifest({ license: '"><script>&' })] });
  const { body } = await badge(viewer, "license/odd");
  expect(body).toContain("&quot;&gt;&lt;script&gt;&amp;");
  expect(body).not.toContain("<script");
});

it("offers Markdown whose images all load, on package and account pages", async () => {
  const viewer = await startViewer({ packages: [core()] });
  await viewer.api("/accounts/kim");
  await viewer.settle();
  for (const [path, count] of [
    ["/pkg:@quillmoor/core", 7],
    ["/@kim", 2],
  ] as const) {
    const snippets = [...(await viewer.page(path)).document.querySelectorAll(".embeds code")].map(
      (code) => code.textContent,
    );
    expect(snippets).toHaveLength(count);
    for (const snippet of snippets) {
      const [, image, link] = /^\[!\[.+\]\((.+)\)\]\((.+)\)$/.exec(snippet);
      const { status, headers } = await fetch(image);
      expect([status, headers.get("content-type"), link]).toEqual([200, "image/svg+xml", viewer.url + path]);
    }
  }
});

it("takes a tag or a version, and labels what is about the whole package under an older one", async () => {
  const moss = aPackage("@acme/moss")
    .version("1.0.0", { license: "ISC" })
    .version("2.0.0", { license: "MIT" });
  const viewer = await startViewer({
    packages: [moss.version("3.0.0-rc.1").tag("latest", "2.0.0").tag("next", "3.0.0-rc.1").daily(100)],
  });
  await viewer.api("/packages/@acme/moss");
  for (const [path, name] of [
    ["version/@acme/moss@next", "version@next: v3.0.0-rc.1"],
    ["version/@acme/moss@1.0.0", "version: v1.0.0"],
    ["license/@acme/moss@1", "license@1: ISC"],
    ["downloads/@acme/moss@1.0.0", "downloads, all versions: 3K/month"],
    ["version/@acme/moss@beta", "version@beta: not found"],
  ])
    expect((await badge(viewer, path)).name).toBe(name);
  expect((await viewer.page("/pkg:@acme/moss@1.0.0")).text).toContain("/badge/license/@acme/moss@1.0.0.svg");
  for (const tab of ["downloads", "dependents"]) {
    expect((await viewer.page(`/pkg:@acme/moss@1.0.0?tab=${tab}`)).text).toContain("not 1.0.0 alone");
    expect((await viewer.page(`/pkg:@acme/moss?tab=${tab}`)).text).not.toContain("alone");
  }
});
