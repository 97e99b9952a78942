import { describe, expect, it } from "vitest";
import { DAY_MS } from "../../src/model/day.ts";
import { aPackage } from "../builders/package.ts";
import { upgradePackages } from "../sample/upgrades.ts";
import { NOW, startViewer } from "../support/viewer.ts";

const sample = () => upgradePackages(Math.floor(Date.parse(NOW) / DAY_MS));
const summary = (notes) => notes.map(({ version, source }) => `${version} ${source}`);

it("reviews a major, an accidental break and a hijack, on the site and in the API", async () => {
  const viewer = await startViewer({ packages: sample() });
  const major = await viewer.api("/diff/cachecurlew?from=3&to=4.0.0");
  expect(major).toMatchObject({ name: "cachecurlew", from: "3.5.0", to: "4.0.0", incomplete: [] });
  expect(major.findings.find(({ symbol }) => symbol === "Cache.del")).toMatchObject({
    kind: "export-removed",
    level: "breaking",
    before: expect.stringContaining("del(key: string)"),
    witness: { code: expect.stringContaining("del") },
  });
  expect(major.files).toContainEqual({ path: "index.d.ts", status: "changed", added: 2, removed: 2 });
  expect(summary(major.notes)).toEqual(["4.0.0 guide", "4.0.0 github"]);
  expect(major.unchecked.join()).toContain("behaviour");
  expect((await viewer.api("/diff/cachecurlew?to=3.5.0")).verdict).toBe(
    "1 breaking change, though this is a minor release. No risk found.",
  );
  expect((await viewer.api("/diff/cachecurlew")).verdict).toMatch(
    /^6 risks: a new install script, a new capability, a first-time publisher and 2 more\. No breaking/,
  );

  const { url, document, text } = await viewer.page("/search?q=cachecurlew@3+vs+cachecurlew@4.0.0");
  expect(url).toBe("/diff/cachecurlew?from=3&to=4.0.0");
  expect(text).toContain(major.verdict);
  expect([...document.querySelectorAll("main h2")].map((h) => h.textContent.replace(/[\d ]+$/, ""))).toEqual([
    "What breaks",
    "Other changes",
    "Not checked",
    "Release notes",
    "Files",
  ]);

  const file = await viewer.page("/diff/cachecurlew?from=3&to=4.0.0&file=index.d.ts");
  const added = file.document.querySelector("ins");
  expect([added.id, added.querySelector("a").getAttribute("href")]).toEqual([
    "f-index.d.ts:R4",
    "#f-index.d.ts:R4",
  ]);
  expect(added.innerHTML).toContain("hljs-");

  const versions = await viewer.page("/pkg:cachecurlew?tab=versions");
  const rows = [...versions.document.querySelectorAll("tbody tr:not(.group)")];
  expect(rows.map((row) => [...row.querySelectorAll(".tag.warn")].map((tag) => tag.textContent))).toEqual([
    ["install script added", "first release by curlevv"],
    ["now ESM"],
    [],
    [],
  ]);
  expect(rows[1].textContent).toContain("needs node >=20");
  expect(rows[1].querySelector("td a").getAttribute("href")).toBe("/diff/cachecurlew?from=3.5.0&to=4.0.0");

  expect((await viewer.api("/versions/cachecurlew")).versions[1].changes.map(({ kind }) => kind)).toEqual([
    "format",
    "engines",
  ]);

  const changelog = await viewer.page("/pkg:cachecurlew@3.5.0?tab=changelog");
  expect([...changelog.document.querySelectorAll(".readme h2")].map((h) => h.textContent)).toEqual([
    "3.5.0",
    "3.4.0",
  ]);
  expect(viewer.up.registry.requests.filter(({ path }) => path.endsWith(".tgz"))).toHaveLength(4);
}, 180_000);

it("takes notes from the changelog first, then from later pages of a monorepo's releases, and keeps their text inert", async () => {
  const others = Array.from({ length: 120 }, (_, n) => ({
    tag: `@acme/kit@1.${n}.0`,
    body: "Another package.",
  }));
  const releases = [
    { tag: "@acme/ui@1.1.0", body: "## Fixes\nFrom GitHub. <script>alert(1)</script>" },
    { tag: "@acme/ui@1.2.0", body: "Not read." },
    { tag: "@acme/ui@1.3.0", body: "A draft.", draft: true },
    ...others,
  ];
  const ui = aPackage("@acme/ui")
    .repo("acme/all", { directory: "packages/ui", releases })
    .version("1.0.0")
    .version("1.1.0")
    .version("1.2.0");
  ui.version("1.3.0")
    .file("CHANGELOG.md", "## 1.2.0\n### Fixes\nFrom the file.\n## 1.0.0\nToo old.")
    .file('<img src=x onerror="a">.js', "</code><script>alert(1)</script>\n")
    .file("app.min.js", "a();\n");
  const viewer = await startViewer({
    packages: [ui, aPackage("@own/ui").repo("acme/own", { releases }).version("1.0.0").version("1.1.0")],
    env: { PKGSTATS_PRIVATE_SCOPES: "own" },
  });
  const { notes, unchecked } = await viewer.api("/diff/@acme/ui?from=1.0.0");
  expect(summary(notes)).toEqual(["1.2.0 changelog", "1.1.0 github"]);
  expect(unchecked).toContain("No release notes were found for 1.3.0.");
  await viewer.page("/diff/@acme/ui?from=1.0.0");
  await viewer.settle();
  const { document, text } = await viewer.page("/diff/@acme/ui?from=1.0.0");
  expect(document.querySelectorAll("main script, main img")).toHaveLength(0);
  expect(text).toContain("</code><script>alert(1)</script>");
  const ids = [...document.querySelectorAll("[id]")].map(({ id }) => id);
  expect(new Set(ids).size).toBe(ids.length);
  const folded = document.getElementById("f-app.min.js");
  expect([folded.hasAttribute("open"), folded.querySelector("pre")]).toEqual([false, null]);

  expect((await viewer.api("/diff/@own/ui")).unchecked.join()).toContain(
    "GitHub is not asked about private packages.",
  );
  expect(viewer.up.github.requests.filter(({ path }) => path.includes("acme/own"))).toEqual([]);
});

describe("a review that cannot be made", () => {
  const two = () => aPackage("fernwick").version("1.0.0").version("1.1.0").advisory("<1.1.0");

  it("keeps the form for a version that does not exist, and starts no work for a crawler", async () => {
    const viewer = await startViewer({ packages: [two()] });
    const { status, text, document } = await viewer.page("/diff/fernwick?from=9.9&to=1.1.0");
    expect([status, document.querySelector("[name=from]").getAttribute("value")]).toEqual([404, "9.9"]);
    expect(text).toContain("no version, tag or range that matches 9.9");
    expect((await viewer.api("/diff/fernwick?to=1.0.0")).detail).toBe(
      "fernwick has no version before 1.0.0.",
    );
    expect((await viewer.fetch("/api/v1/diff/nothing")).status).toBe(404);
    expect((await viewer.fetch("/diff/fernwick", { headers: { "user-agent": "somebot/1" } })).status).toBe(
      302,
    );
    expect(viewer.up.registry.requests.filter(({ path }) => path.endsWith(".tgz"))).toEqual([]);
    const marked = (await viewer.page("/pkg:fernwick?tab=versions")).document.querySelectorAll(
      "tbody tr:has(details)",
    );
    expect([...marked].map((row) => row.textContent)).toEqual([
      expect.stringMatching(/^1\.0\.0.*1 advisory, high/),
    ]);
  });

  it("fails without the tarballs, and says so without the advisories", async () => {
    const viewer = await startViewer({ packages: [two()] });
    viewer.up.registry.fail(502, { match: /advisories/ });
    expect(await viewer.api("/diff/fernwick")).toMatchObject({
      incomplete: ["risk"],
      verdict: expect.stringContaining("Could not check fully for risks"),
    });
    viewer.up.add(aPackage("mossbank").version("1.0.0").version("1.1.0"));
    viewer.up.registry.fail(502, { match: /\.tgz/ });
    expect((await viewer.fetch("/api/v1/diff/mossbank")).status).toBe(503);
  });
});

it("counts a publisher as new through several quick releases, and takes the cooldown from npm's configuration", async () => {
  const now = Date.parse(NOW);
  const fernwick = aPackage("fernwick").publisher("wren").version("1.0.0");
  fernwick
    .version("1.0.1")
    .publisher("mallow")
    .published(now - 9 * DAY_MS)
    .version("1.0.2");
  const viewer = await startViewer({ packages: [fernwick], npmrc: "min-release-age=14" });
  const { findings } = await viewer.api("/diff/fernwick?from=1.0.0");
  expect(findings.map(({ kind }) => kind)).toEqual(["publisher-changed", "too-new"]);
  expect(findings[1].text).toBe("It was published 8 days ago. The cooldown of 14 days ends on 23 Jun 2026.");
});
