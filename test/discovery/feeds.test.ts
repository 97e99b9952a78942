// Atom feeds and OpenSearch.
import { DOMParser } from "linkedom";
import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { open } from "./indexing.ts";

const SITE = "https://stats.example.test";
const env = { PKGSTATS_PUBLIC_URL: SITE };

const fernwick = aPackage("fernwick")
  .version("1.0.0")
  .published("2026-01-01")
  .version("2.0.0")
  .published("2026-02-01")
  .version("1.0.1")
  .published("2026-03-01")
  .tag("latest", "2.0.0")
  .deprecated("Use 2.", "1.0.0")
  .description("A router")
  .maintainer("moss")
  .daily((day) => (day >= "2026-05-20" ? 400 : 200));
const bank = aPackage("@moss/bank").published("2026-05-01").maintainer("moss").daily(5);

async function readFeed(viewer, subject) {
  const response = await viewer.fetch(`/feed/${subject}.xml`);
  expect([response.status, response.headers.get("content-type")]).toEqual([
    200,
    expect.stringContaining("application/atom+xml"),
  ]);
  const xml = await response.text();
  const document = new DOMParser().parseFromString(xml, "text/xml");
  const entries = [...document.querySelectorAll("entry")].map((entry) =>
    Object.fromEntries(
      ["id", "title", "updated", "summary"].map((tag) => [tag, entry.querySelector(tag)?.textContent]),
    ),
  );
  return { xml, document, entries, titles: entries.map(({ title }) => title) };
}

it("gives a feed of each list", async () => {
  const viewer = await startViewer({ packages: [fernwick, bank], env });
  expect((await readFeed(viewer, "popular")).entries).toEqual([]);
  await open(viewer, "fernwick", "@moss/bank");
  viewer.clock.advance(3_600_000);
  expect((await readFeed(viewer, "trending")).titles).toEqual(["fernwick 2.0.0"]);
  expect((await readFeed(viewer, "newest")).entries).toMatchObject([
    { id: `${SITE}/pkg:@moss/bank`, updated: "2026-05-01T00:00:00.000Z" },
    { id: `${SITE}/pkg:fernwick`, updated: "2026-01-01T00:00:00.000Z" },
  ]);
});

it("gives a package's releases, the newest first, each with an address of its own", async () => {
  const viewer = await startViewer({ packages: [fernwick, bank], env });
  const { document, entries } = await readFeed(viewer, "pkg:fernwick");
  expect(entries).toMatchObject([
    { id: `${SITE}/pkg:fernwick@1.0.1`, title: "fernwick 1.0.1" },
    { id: `${SITE}/pkg:fernwick@2.0.0`, summary: "<p>A router</p>" },
    { id: `${SITE}/pkg:fernwick@1.0.0`, summary: "<p>Deprecated: Use 2.</p>" },
  ]);
  expect(document.querySelector("feed > updated").textContent).toBe("2026-03-01T00:00:00.000Z");
  expect(document.querySelector("link[rel=self]").getAttribute("href")).toBe(`${SITE}/feed/pkg:fernwick.xml`);
  expect((await readFeed(viewer, "pkg:@moss/bank")).titles).toEqual(["@moss/bank 1.0.0"]);
});

it("gives an account's releases", async () => {
  const viewer = await startViewer({ packages: [fernwick, bank], env });
  expect((await readFeed(viewer, "@moss")).titles).toEqual(["@moss/bank 1.0.0", "fernwick 2.0.0"]);
});

it("keeps a package's text as text", async () => {
  const text = "<script>go()</script> ]]> ]]> & \u0008\ufffe";
  const odd = aPackage("odd").version("1.0.0").version("1.0.1").description(text).deprecated(text, "1.0.0");
  const { xml, entries } = await readFeed(await startViewer({ packages: [odd] }), "pkg:odd");
  expect(entries.map(({ summary }) => summary)).toEqual(
    Array(2).fill(expect.stringContaining("&lt;script>go()")),
  );
  expect(xml.split("]]>")).toHaveLength(xml.split("<![CDATA[").length);
  expect(xml).not.toMatch(/[^\P{Cc}\n]|\ufffe/u);
});

it("names no private package", async () => {
  const viewer = await startViewer({ packages: [fernwick, bank], env: { PKGSTATS_PRIVATE_SCOPES: "@moss" } });
  await open(viewer, "fernwick", "@moss/bank");
  expect((await readFeed(viewer, "newest")).titles).toEqual(["fernwick 2.0.0"]);
  for (const subject of ["pkg:@moss/bank", "@moss"])
    expect((await viewer.fetch(`/feed/${subject}.xml`)).status).toBe(404);
});

it("tells no such feed from a registry that is down", async () => {
  const viewer = await startViewer({ packages: [fernwick] });
  viewer.up.registry.fail(500, { match: "/fernwick" });
  const statuses = [];
  for (const subject of ["best", "pkg:nosuch", "@nobody", "pkg:no%20good", "pkg:fernwick"])
    statuses.push((await viewer.fetch(`/feed/${subject}.xml`)).status);
  expect(statuses).toEqual([404, 404, 404, 400, 503]);
});

it("describes its search to browsers, with an address that takes all three kinds", async () => {
  const viewer = await startViewer({ packages: [fernwick] });
  const link = (await viewer.page("/about")).document.querySelector("link[rel=search]");
  const response = await viewer.fetch(link.getAttribute("href"));
  expect(response.headers.get("content-type")).toContain(link.getAttribute("type"));
  const description = new DOMParser().parseFromString(await response.text(), "text/xml");
  const template = description.querySelector('Url[type="text/html"]').getAttribute("template");
  for (const [typed, heading] of [
    ["a router", "Results for “a router”"],
    ["pkg:fernwick", "fernwick"],
    ["@moss", "@moss"],
  ]) {
    const { pathname, search } = new URL(template.replace("{searchTerms}", encodeURIComponent(typed)));
    expect((await viewer.page(pathname + search)).document.querySelector("h1").textContent).toContain(
      heading,
    );
  }
});
