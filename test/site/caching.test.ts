import { gunzipSync, gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";

const fernwick = () => aPackage("fernwick").version("1.0.0").readme("# Fronds").daily(10);

async function aStoredPage(env = {}) {
  const viewer = await startViewer({ packages: [fernwick()], env });
  await viewer.api("/packages/fernwick");
  await viewer.settle();
  await viewer.page("/pkg:fernwick");
  return viewer;
}

const cacheHits = async (viewer) =>
  Number(/kind="page".*} (\d+)/.exec(await (await viewer.fetch("/metrics")).text())?.[1] ?? 0);

it("serves a stored page from memory, compressed, and answers its ETag with 304", async () => {
  const viewer = await aStoredPage();
  await expect.poll(() => viewer.page("/pkg:fernwick").then(() => cacheHits(viewer))).toBeGreaterThan(0);
  const { headers } = await viewer.fetch("/pkg:fernwick");
  expect([headers.get("content-encoding"), headers.get("set-cookie")]).toEqual(["gzip", null]);
  expect(
    (await viewer.fetch("/pkg:fernwick", { headers: { "if-none-match": headers.get("etag") } })).status,
  ).toBe(304);
  const plain = await viewer.fetch("/pkg:fernwick", { headers: { "accept-encoding": "gzip;q=0" } });
  expect(plain.headers.get("content-encoding")).toBeNull();
  expect(await plain.text()).toContain("Fronds");
});

it("sends one page, gzipped or plain, with its README in place whatever the package's own text says", async () => {
  const mark = "<!--stored-->";
  const odd = aPackage("fernwick")
    .manifest({ description: `Before \`${mark}\` after`, keywords: [mark] })
    .version("1.0.0")
    .readme(
      `# Fronds 🌿 \`${mark}\`\n\n${mark}\n\n## B\n\n## C\n\n${"Spores – many. ".repeat(10_000)}The end.`,
    );
  const viewer = await startViewer({ packages: [odd] });
  const { html: readme } = await viewer.api("/readme/fernwick");
  await viewer.page("/pkg:fernwick");
  await viewer.settle();
  const [gzipped, plain] = await Promise.all(
    ["gzip", "identity"].map((coding) =>
      viewer.app.inject({ url: "/pkg:fernwick", headers: { "accept-encoding": coding } }),
    ),
  );
  expect(gunzipSync(gzipped.rawPayload).toString()).toBe(plain.body);
  expect(plain.body).toContain(`<div class="readme">${readme}</div>`);
  expect(plain.body).toMatch(/Before &lt;!--stored--> after.*The end\..*<\/html>$/s);
});

it("drops a cached page as soon as the store changes", async () => {
  const viewer = await aStoredPage();
  await viewer.ctx.store.watchlist.add("fernwick", 0);
  expect((await viewer.page("/pkg:fernwick")).text).toContain("Unwatch");
});

it("shows a new release once the refresh time has passed", async () => {
  const viewer = await aStoredPage();
  viewer.up.add(fernwick().version("1.1.0"));
  viewer.clock.advance(16 * 60_000);
  expect((await viewer.page("/pkg:fernwick")).text).toContain("1.0.0");
  await viewer.settle();
  expect((await viewer.page("/pkg:fernwick")).text).toContain("1.1.0");
});

it("holds no page when every visit is to revalidate", async () => {
  const viewer = await aStoredPage({ PKGSTATS_REFRESH_MINUTES: "0" });
  await viewer.page("/about");
  await viewer.page("/about");
  expect(await cacheHits(viewer)).toBe(0);
});

it("gives no visitor another's theme or form token", async () => {
  const viewer = await aStoredPage();
  const html = async (path, headers = {}) => (await viewer.fetch(path, { headers })).text();
  expect(await html("/pkg:fernwick", { cookie: "theme=dark" })).toContain('class="dark"');
  expect(await html("/pkg:fernwick")).toContain('class="auto"');
  const token = async () => /name="_csrf_token" value="([^"]+)/.exec(await html("/watchlist"))[1];
  expect(await token()).not.toBe(await token());
  expect((await viewer.fetch("/watchlist")).headers.get("cache-control")).toBe("no-store");
});

it("keeps its script and styles within budget, under names that can be cached for ever", async () => {
  const viewer = await startViewer();
  const { document } = await viewer.page("/about");
  for (const [selector, attribute, budget] of [
    ["script[src]", "src", 15_000],
    ["link[rel=stylesheet]", "href", 10_000],
  ] as const) {
    const [only, ...others] = document.querySelectorAll(selector);
    const response = await viewer.fetch(only.getAttribute(attribute));
    expect(others).toEqual([]);
    expect(response.url).toMatch(/site-[0-9a-f]{10}\./);
    expect(response.headers.get("cache-control")).toContain("immutable");
    expect(gzipSync(await response.text()).length).toBeLessThanOrEqual(budget);
  }
});
