import { expect, it } from "vitest";
import { aPackage, aSecurityHolder } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { factsOf, settledPage, textsOf } from "./read-page.ts";

const world = () => [
  aPackage("fernwick").manifest({
    license: "MIT",
    dependencies: { stem: "1", leaf: "1", moss: "quillmoor/moss" },
  }),
  aPackage("stem").manifest({ license: "MIT", dependencies: { spore: "1", leaf: "1" } }),
  aPackage("leaf").manifest({ license: "MPL-2.0" }),
  aPackage("spore").manifest({ license: "MIT" }).advisory("<2", { title: "Spores escape" }),
];

it("shows an advisory from deep in the tree on the overview, with the way to it", async () => {
  const viewer = await startViewer({ packages: world() });
  const crawled = await viewer.fetch("/pkg:fernwick", { headers: { "user-agent": "Googlebot/2.1" } });
  expect(await crawled.text()).not.toContain("None known");
  await viewer.settle();
  expect(viewer.up.registry.requestsTo("/stem")).toEqual([]);
  const page = await settledPage(viewer, "/pkg:fernwick");
  expect(textsOf(page, ".notice").join()).toMatch(/Spores escape in stem@1\.0\.0 → spore@1\.0\.0/);
  expect(factsOf(page).Advisories).toBe("1 in dependencies");
  expect(viewer.up.registry.requestsTo(/(stem|leaf|spore).*tgz/)).toEqual([]);
  expect((await viewer.api("/packages/fernwick")).dependencyAdvisories).toMatchObject([
    { name: "spore", path: ["stem@1.0.0", "spore@1.0.0"] },
  ]);
});

it("says that none is known only when the whole tree was checked", async () => {
  const wanting = (name, dependencies) => aPackage(name).manifest({ dependencies });
  const viewer = await startViewer({
    packages: [
      wanting("whole", { leaf: "1" }),
      wanting("gappy", { moss: "quillmoor/moss" }),
      aPackage("leaf"),
    ],
  });
  expect(factsOf(await settledPage(viewer, "/pkg:whole")).Advisories).toBe("None known");
  expect(factsOf(await settledPage(viewer, "/pkg:gappy")).Advisories).toContain("1 dependency unchecked");
  expect((await viewer.api("/packages/gappy")).dependencyAdvisories).toBeNull();
});

it("draws a tree that opens at what is wrong, and leads from each count to its packages", async () => {
  const viewer = await startViewer({ packages: world() });
  const page = await settledPage(viewer, "/pkg:fernwick?tab=dependencies&tree=on");
  expect(textsOf(page, ".tree details[open] details[open] > ul > li")).toEqual([
    "leaf 1.0.0 shared",
    expect.stringMatching(/^spore 1\.0\.0 MIT · \d+ B.*Spores escape$/),
  ]);
  expect(textsOf(page, "#tree details")).toEqual([
    expect.stringMatching(/^1 dependency could not be resolved\.moss quillmoor\/moss, for fernwick/),
    "MIT (3)fernwick 1.0.0stem 1.0.0spore 1.0.0",
    "MPL-2.0 (1)leaf 1.0.0",
  ]);
  const { nodes } = await viewer.api("/tree/fernwick");
  expect(nodes[0].edges.map(({ to, failure }) => nodes[to]?.name ?? failure.reason)).toEqual([
    "stem",
    "leaf",
    "external",
  ]);
});

it("gives a bundled dependency its own version, advisories and size", async () => {
  const bundled = JSON.stringify({ name: "ms", version: "2.0.0", license: "MIT" });
  const viewer = await startViewer({
    packages: [
      aPackage("fernwick")
        .manifest({
          dependencies: { ms: "^2.0.0" },
          bundleDependencies: ["ms"],
          dist: { unpackedSize: 1000 },
        })
        .file("node_modules/ms/package.json", bundled),
      aPackage("ms").version("2.0.0").version("2.1.3").advisory("<2.1"),
    ],
  });
  expect((await viewer.api("/dependencies/fernwick")).dependencies).toMatchObject([
    { version: "2.0.0", bundled: true, lag: "minor", advisories: [{ affects: "<2.1" }] },
  ]);
  expect(await viewer.api("/tree/fernwick")).toMatchObject({
    bytes: 1000,
    advisories: [{ name: "ms", version: "2.0.0" }],
    nodes: [{ name: "fernwick" }, { origin: "bundled", bytes: bundled.length }],
  });
});

it("does not call the highest stable release outdated when a prerelease holds the latest tag", async () => {
  const viewer = await startViewer({
    packages: [
      aPackage("fernwick").manifest({ dependencies: { trace: "^1.1.0", older: "npm:trace@1.0.0" } }),
      aPackage("trace").version("1.0.0").version("1.1.0").version("2.0.0-alpha.1").tag("latest"),
    ],
  });
  expect((await viewer.api("/dependencies/fernwick")).dependencies).toMatchObject([
    { version: "1.1.0", lag: null },
    { version: "1.0.0", latest: "1.1.0", lag: "minor" },
  ]);
});

it("offers no install command for a name that npm holds", async () => {
  const viewer = await startViewer({ packages: [aSecurityHolder("fernwick")] });
  const { text } = await settledPage(viewer, "/pkg:fernwick");
  expect(text).toContain("Not a real package");
  expect(text).not.toContain("npm install");
  expect((await viewer.api("/packages/fernwick")).placeholder).toBe(true);
});
