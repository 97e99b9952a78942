import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";

const SITE = "https://stats.example.test";
const DESCRIPTION = 'Ends "it" with `</script>`';

async function aSite(env = {}) {
  const packages = [
    aPackage("@loom/cli").description(DESCRIPTION).maintainer("kim").daily(10),
    aPackage("mosskit").daily(5),
  ];
  const viewer = await startViewer({ packages, env: { PKGSTATS_PUBLIC_URL: SITE, ...env } });
  await viewer.api("/packages/@loom/cli");
  return viewer;
}

const textOf = async (viewer, path) => (await viewer.fetch(path)).text();

it("describes a package in its head, with its text kept as text", async () => {
  const { document } = await (await aSite()).page("/pkg:@loom/cli@1.0.0?tab=versions");
  const content = (selector) => document.querySelector(selector).getAttribute("content");
  const description = DESCRIPTION.replaceAll("`", "");
  expect(document.title).toBe("@loom/cli 1.0.0 · versions · Pkg Stats");
  expect([content("[name=description]"), content("[property='og:description']")]).toEqual([
    description,
    description,
  ]);
  expect(document.querySelector("[rel=canonical]").getAttribute("href")).toBe(`${SITE}/pkg:@loom/cli`);
  expect(JSON.parse(document.querySelector("[type='application/ld+json']").textContent)).toMatchObject({
    name: "@loom/cli",
    description,
  });
});

it.each(["/pkg:@loom/cli", "/@kim", "/compare?packages=@loom/cli,mosskit"])(
  "gives %s a PNG of 1200 by 630 to unfurl",
  async (path) => {
    const viewer = await aSite();
    const image = (await viewer.page(path)).document
      .querySelector("[property='og:image']")
      .getAttribute("content");
    const png = Buffer.from(await (await viewer.fetch(image.replace(SITE, ""))).arrayBuffer());
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
      "PNG",
      1200,
      630,
    ]);
  },
);

it("lists known packages in a paged sitemap, and keeps crawlers off costly routes", async () => {
  const viewer = await aSite();
  expect(await textOf(viewer, "/sitemap.xml")).toContain(`<loc>${SITE}/sitemap/1.xml</loc>`);
  expect(await textOf(viewer, "/sitemap/1.xml")).toContain(`<loc>${SITE}/pkg:@loom/cli</loc>`);
  expect((await viewer.fetch("/sitemap/2.xml")).status).toBe(404);
  const rules = (await textOf(viewer, "/robots.txt")).split("\n");
  expect(rules).toEqual(
    expect.arrayContaining(["Disallow: /search", "Disallow: /pkg:*?", `Sitemap: ${SITE}/sitemap.xml`]),
  );
  expect(rules).not.toContain("Disallow: /");
});

it.each([{ PKGSTATS_ACCESS_TOKEN: "sesame" }, { PKGSTATS_PRIVATE_SCOPES: "@acme" }])(
  "keeps crawlers off a private instance: %o",
  async (env) => {
    const viewer = await aSite(env);
    const robots = await viewer.fetch("/robots.txt", { headers: { authorization: "Bearer sesame" } });
    expect(await robots.text()).toBe("User-agent: *\nDisallow: /\n");
    expect((await viewer.fetch("/sitemap.xml")).ok).toBe(false);
    expect(await textOf(viewer, "/about")).toContain('<meta name="robots" content="noindex"');
  },
);
