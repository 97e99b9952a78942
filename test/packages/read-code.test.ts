// Size, checks and the verdict, through the whole app.
import { expect, it, vi } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { hrefsOf, settledPage, textsOf } from "./read-page.ts";

const NOISE = Array.from({ length: 900 }, (_, at) => (at * 7919).toString(36)).join("");

const packages = () => [
  aPackage("mossbank").file("index.js", `export const moss = "${NOISE}"`),
  aPackage("fernwick")
    .manifest({ license: "MIT", type: "module", exports: "./index.js", engines: { node: ">=18" } })
    .file("index.js", "export const small = 1")
    .version("1.0.0")
    .version("2.0.0", { dependencies: { mossbank: "^1" }, engines: { node: ">=20" } })
    .file(
      "index.js",
      'export { moss } from "mossbank";\nexport const small = () => fetch(process.env["<b>"]);',
    )
    .trustedPublisher()
    .provenance({ repository: "https://github.com/quillmoor/fernwick", commit: "abcdef1234567" }),
  aPackage("reedling")
    .manifest({ license: "MIT", main: "dist/index.js" })
    .file("index.js", null)
    .file("src/a.js", "")
    .publisher("kim"),
];

function analysesOf(viewer) {
  const run = vi.spyOn(viewer.ctx.pool, "run");
  return () =>
    run.mock.calls
      .map(([task]) => task.worker)
      .filter((worker) => /^(bundle|capabilities|packaging)/.test(worker));
}

it("gives one size on the tab, the badge, the API and Compare, and measures each version once", async () => {
  const viewer = await startViewer({ packages: packages() });
  const analyses = analysesOf(viewer);
  const whole = await viewer.api("/bundle/fernwick");
  expect(whole).toMatchObject({
    failure: null,
    externals: [],
    exports: ["moss", "small"],
    install: { packages: 2 },
  });
  expect(whole.packages.map(({ name }) => name)).toEqual(["mossbank", "fernwick"]);
  const size = `${Math.round(whole.gzipped / 100) / 10} kB`;
  expect(await (await viewer.fetch("/badge/bundle/fernwick.svg")).text()).toContain(size);

  const compared = await viewer.api("/compare?packages=fernwick@1,fernwick");
  expect(compared.lines).toMatchObject([
    { label: "fernwick@1", package: { version: "1.0.0" }, install: { packages: 1 } },
    { label: "fernwick", bundle: { gzipped: whole.gzipped } },
  ]);
  const comparison = await settledPage(viewer, "/compare?packages=fernwick@1&add=fernwick@2");
  expect(textsOf(comparison, "#costs tbody tr:last-child td")).toEqual([
    "2.0.0",
    size,
    expect.stringMatching(/kB$/),
    "2",
    "ESM",
    "node >=20",
  ]);

  const tab = await settledPage(viewer, "/pkg:fernwick?tab=size");
  expect(tab.text).toContain(`adds ${size} to a bundle`);
  expect(textsOf(tab, ".treemap title")[0]).toContain("mossbank");
  expect(textsOf(tab, '[aria-label="Sizes of the versions measured"] tbody th')).toEqual(["2.0.0", "1.0.0"]);
  expect(analyses()).toHaveLength(2);

  expect((await viewer.api("/bundle/fernwick?exports=small")).gzipped).toBeLessThan(200);
  const ticked = await settledPage(viewer, "/pkg:fernwick?tab=size&exports=small&exports=moss");
  expect(ticked.text).toContain("Importing moss and small from fernwick");
  expect(ticked.document.querySelectorAll("[name=exports][checked]")).toHaveLength(2);
  expect((await viewer.api("/bundle/fernwick?entry=../x")).status).toBe(400);
  expect((await viewer.api("/compare?packages=fernwick@1%2Bmossbank")).detail).toContain("takes no version");
});

it("shows capabilities, packaging and provenance, and the verdict then uses them", async () => {
  const viewer = await startViewer({ packages: packages() });
  expect(await viewer.api("/checks/fernwick")).toMatchObject({
    capabilities: [
      { kind: "network", file: "index.js", line: 2 },
      { kind: "env", file: "index.js", line: 2 },
    ],
    provenance: { commit: "abcdef1234567", verified: false },
    unchecked: [],
  });
  const tab = await settledPage(viewer, "/pkg:fernwick?tab=checks");
  expect(tab.text).toMatch(/process\.env\.<b>.*by trusted publishing.*not verified here/);
  expect(hrefsOf(tab)).toEqual(
    expect.arrayContaining([
      "/pkg:fernwick@2.0.0?tab=files&file=index.js#L2",
      "https://github.com/quillmoor/fernwick/commit/abcdef1234567",
    ]),
  );
  expect(await viewer.api("/packages/fernwick")).toMatchObject({ trustedPublisher: "github" });
  expect(await viewer.api("/packages/reedling")).toMatchObject({ publisher: "kim", trustedPublisher: null });

  const verdict = async () => textsOf(await settledPage(viewer, "/pkg:reedling"), "#verdict")[0];
  expect(await verdict()).toContain("Not checked: its code, its packaging");
  expect((await settledPage(viewer, "/pkg:reedling?tab=checks")).text).toContain(
    "Affects: Everyone who loads it",
  );
  expect(await verdict()).toBe("It cannot be loaded as published. Its last release was 6 years ago.");
  expect(await viewer.api("/verdict/reedling")).toMatchObject({ level: "danger", unchecked: [] });
});

it("starts no analysis for an overview or a crawler, and does not give a visitor the crawler's page", async () => {
  const viewer = await startViewer({ packages: packages() });
  const analyses = analysesOf(viewer);
  await settledPage(viewer, "/pkg:mossbank");
  await viewer.api("/verdict/mossbank");
  const headers = { "user-agent": "Mozilla/5.0 (compatible; Madeupbot/1.0)" };
  for (const path of [
    "/pkg:mossbank?tab=checks",
    "/compare?packages=mossbank",
    "/badge/bundle/mossbank.svg",
    ...Array(3).fill("/pkg:mossbank?tab=size"),
  ]) {
    expect((await viewer.fetch(path, { headers })).status).toBe(200);
    await viewer.settle();
  }
  expect(analyses()).toEqual([]);
  await viewer.page("/pkg:mossbank?tab=size");
  await viewer.settle();
  expect(analyses()).toEqual(["bundle-worker"]);
});

it("says which part a damaged tarball stops, and never reads as clear", async () => {
  const viewer = await startViewer({ packages: [aPackage("husk").tarball("not a tarball")] });
  const { unchecked, verdict } = await viewer.api("/checks/husk");
  expect(unchecked).toEqual([
    expect.stringMatching(/^Packaging .*damaged/),
    expect.stringMatching(/^Capabilities .*damaged/),
  ]);
  expect(verdict.unchecked).toContain("its packaging");
});
