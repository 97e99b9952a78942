import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { installedBuilders, installedPackages } from "../stand-ins/installed.ts";
import { startViewer } from "../support/viewer.ts";
import { factsOf, settledPage } from "./read-page.ts";

const fernwick = () =>
  aPackage("fernwick")
    .description("Made-up ferns.")
    .manifest({
      license: "MIT",
      type: "module",
      exports: "./a.js",
      scripts: { postinstall: "node setup.js" },
    })
    .repo("quillmoor/fernwick", { stars: 7 })
    .file("a.js", "")
    .file("a.d.ts", "");

it("takes from the tarball what a registry of install fields leaves out", async () => {
  const viewer = await startViewer({ packages: [fernwick()] });
  viewer.up.registry.installFieldsOnly = true;
  expect(await viewer.api("/packages/fernwick")).toMatchObject({
    description: "Made-up ferns.",
    licenses: ["MIT"],
    format: "esm",
    types: "bundled",
    installScripts: ["postinstall: node setup.js"],
    github: { stars: 7 },
  });
  expect((await viewer.api("/tree/fernwick")).licenses).toEqual([{ license: "MIT", packages: 1 }]);
  expect(await (await viewer.fetch("/badge/license/fernwick.svg")).text()).toContain("license: MIT");
});

it("says unknown, not none, when such a registry's tarball cannot be read", async () => {
  const viewer = await startViewer({ packages: [fernwick()] });
  viewer.up.registry.installFieldsOnly = true;
  viewer.up.registry.fail(404, { match: /tgz/ });
  expect(factsOf(await settledPage(viewer, "/pkg:fernwick"))).toMatchObject({
    Licence: "unknown",
    "Module format": "unknown",
    "Install scripts": "unknown",
  });
  expect(await viewer.api("/packages/fernwick")).toMatchObject({ format: null, shape: null });
});

it("lists an install script that only the tarball has, and one that only the registry has", async () => {
  const twoFaced = aPackage("fernwick")
    .manifest({ scripts: { preinstall: "node claimed.js" } })
    .file("package.json", JSON.stringify({ scripts: { postinstall: "node hidden.js" } }));
  const viewer = await startViewer({ packages: [twoFaced] });
  expect((await viewer.api("/packages/fernwick")).installScripts).toEqual([
    "postinstall: node hidden.js",
    "preinstall: node claimed.js",
  ]);
});

it("is right about real packages whose manifests mislead", async () => {
  const expected = {
    yargs: { types: "none", format: "dual" },
    "http-cache-semantics": {
      types: "none",
      notes: { types: expect.stringContaining("no such declarations") },
    },
    multiformats: { format: "dual" },
    "spdx-license-ids": { format: null, shape: "data" },
  };
  const copies = installedPackages().filter(
    ({ name, version }) => name in expected && (name !== "yargs" || version.startsWith("17.")),
  );
  const viewer = await startViewer({ packages: installedBuilders(copies) });
  for (const [name, facts] of Object.entries(expected))
    expect(await viewer.api(`/packages/${name}`)).toMatchObject(facts);
});
