import { expect, it } from "vitest";
import { readManifest } from "../../src/formats/manifest/manifest.ts";
import { resolveInstall } from "../../src/services/package/install.ts";
import { aPackage } from "../builders/package.ts";
import { randomWorld } from "../builders/random-world.ts";
import { foldersOf, installedByNpm } from "../support/npm.ts";
import { startViewer } from "../support/viewer.ts";

const needing = (name, dependencies, more = {}) => aPackage(name).version("1.0.0", { dependencies, ...more });
const inVersions = (name, ...versions) =>
  versions.reduce((builder, version) => builder.version(version), aPackage(name));
const rootOf = (manifest) => ({
  ...readManifest(manifest, "1.0.0", null),
  name: "app",
  overrides: manifest.overrides,
});
const json = JSON.stringify;

/** Each is a rule of npm's: the package to install comes first. */
const RULES = [
  [
    needing("peers", { widget: "1", gadget: "1" }),
    needing("widget", {}, { peerDependencies: { react: ">=16" } }),
    needing(
      "gadget",
      {},
      {
        peerDependencies: { react: "^18", absent: "1" },
        peerDependenciesMeta: { absent: { optional: true } },
      },
    ),
    inVersions("react", "18.3.0", "19.0.0"),
  ],
  [
    needing("picks", { modern: "*", worn: "^1", hopeless: "^1", tagged: "next", early: "^1" }),
    aPackage("modern")
      .version("1.0.0")
      .version("2.0.0", { engines: { node: ">=999" } }),
    inVersions("worn", "1.0.0", "1.1.0").deprecated("Made up.", "1.1.0"),
    aPackage("hopeless")
      .version("1.0.0", { deprecated: "Made up." })
      .version("1.1.0", { engines: { node: ">=999" } }),
    inVersions("tagged", "1.0.0", "2.0.0-rc.1").tag("next"),
    aPackage("early").version("1.0.0").tag("latest").version("1.1.0"),
  ],
  [
    needing("nesting", { first: "1", second: "1", third: "1", old: "npm:core@1" }),
    needing("first", { core: "2" }),
    needing("second", { core: "1", nesting: "*" }),
    needing("third", { core: "1" }),
    inVersions("core", "1.0.0", "2.0.0"),
  ],
  [
    needing(
      "optionals",
      {},
      { optionalDependencies: { mac: "1", linux: "1", gone: "1", "needs-mac": "1", future: "1" } },
    ),
    needing("mac", { "mac-helper": "1" }, { os: ["darwin"] }),
    aPackage("mac-helper"),
    needing("linux", {}, { os: ["linux"], cpu: ["x64"] }),
    needing("needs-mac", { mac: "1" }),
    needing("future", {}, { engines: { node: ">=999" } }),
  ],
  [
    needing("bundler", { ms: "^2.0.0" }, { bundleDependencies: ["ms"] })
      .file(
        "node_modules/ms/package.json",
        json({ name: "ms", version: "2.0.0", dependencies: { tick: "1" } }),
      )
      .file("node_modules/tick/package.json", json({ name: "tick", version: "1.0.0" })),
    inVersions("ms", "2.0.0", "2.1.3"),
  ],
  [
    needing("wrapped", { pinned: "^1" }, { _hasShrinkwrap: true }).file(
      "npm-shrinkwrap.json",
      json({
        lockfileVersion: 3,
        packages: {
          "": { name: "wrapped", version: "1.0.0", dependencies: { pinned: "^1" } },
          "node_modules/pinned": { version: "1.0.0", dependencies: { under: "^1" } },
          "node_modules/under": { version: "1.0.0" },
        },
      }),
    ),
    needing("pinned", { under: "^1" }).version("1.1.0"),
    inVersions("under", "1.0.0", "1.1.0"),
  ],
  [
    needing("overridden", { everywhere: "1", middle: "1", referred: "1" }),
    needing("middle", { scoped: "1" }),
    ...["everywhere", "scoped", "referred"].map((name) => inVersions(name, "1.0.0", "2.0.0")),
  ],
];

it("fills the very folders that npm does, by each of its rules", async () => {
  const viewer = await startViewer({ packages: RULES });
  const manifest = {
    dependencies: Object.fromEntries(RULES.map(([{ name }]) => [name, "1.0.0"])),
    devDependencies: { referred: "2.0.0" },
    overrides: { everywhere: "2.0.0", overridden: { scoped: "2.0.0" }, referred: "$referred" },
  };
  const [ours, npms] = await Promise.all([
    resolveInstall(viewer.ctx, rootOf(manifest), { dev: true }),
    installedByNpm(viewer.up.registry.url, manifest),
  ]);
  expect(foldersOf(ours.nodes)).toEqual(npms);
  expect(npms).toEqual(
    expect.arrayContaining([
      "node_modules/react react@18.3.0",
      "node_modules/modern modern@1.0.0",
      "node_modules/bundler/node_modules/ms ms@2.0.0",
      "node_modules/wrapped/node_modules/under under@1.0.0",
      "node_modules/scoped scoped@2.0.0",
    ]),
  );
  expect(ours).toMatchObject({ unresolved: 0, refused: false });
}, 120_000);

it("agrees with npm on random graphs of dependencies and peers", async () => {
  const worlds = [1, 2, 3, 4, 5, 6].map((seed) => randomWorld(seed));
  const roots = worlds.map(({ dependencies }, index) => needing(`root-${index}`, dependencies));
  const viewer = await startViewer({ packages: [roots, ...worlds.map(({ packages }) => packages)] });
  const manifest = { dependencies: Object.fromEntries(roots.map(({ name }) => [name, "1.0.0"])) };
  const [ours, npms] = await Promise.all([
    resolveInstall(viewer.ctx, rootOf(manifest)),
    installedByNpm(viewer.up.registry.url, manifest),
  ]);
  expect(foldersOf(ours.nodes)).toEqual(npms);
  expect(npms.length).toBeGreaterThan(40);
}, 120_000);

it("says that npm refuses peers that conflict, as npm does", async () => {
  const viewer = await startViewer({
    packages: [
      needing("torn", {}, { peerDependencies: { plugin: "1", host: "2" } }),
      needing("plugin", {}, { peerDependencies: { host: "1" } }),
      inVersions("host", "1.0.0", "2.0.0"),
    ],
  });
  expect(await viewer.api("/tree/torn")).toMatchObject({ refused: true, packages: 3 });
  await expect(installedByNpm(viewer.up.registry.url, { dependencies: { torn: "1" } })).rejects.toThrow(
    "ERESOLVE",
  );
}, 120_000);

it("links workspaces, marks what only development needs, and ends a cycle that would nest for ever", async () => {
  const flip = (name, other) =>
    aPackage(name)
      .version("1.0.0", { dependencies: { [other]: name === "a" ? "1" : "2" } })
      .version("2.0.0", { dependencies: { [other]: name === "a" ? "2" : "1" } });
  const viewer = await startViewer({ packages: [flip("a", "b"), flip("b", "a"), aPackage("tool")] });
  const ui = { ...rootOf({ dependencies: { a: "1" } }), name: "ui" };
  const root = {
    ...rootOf({ dependencies: { ui: "workspace:*" }, devDependencies: { tool: "1" } }),
    workspaces: [ui],
  };
  const { nodes, unresolved } = await resolveInstall(viewer.ctx, root, { dev: true });
  expect(unresolved).toBe(0);
  expect(new Set(nodes.map(({ name, version }) => `${name}@${version}`))).toEqual(
    new Set(["app@1.0.0", "ui@1.0.0", "tool@1.0.0", "a@1.0.0", "a@2.0.0", "b@1.0.0", "b@2.0.0"]),
  );
  expect(nodes.filter(({ dev }) => dev).map(({ name }) => name)).toEqual(["tool"]);
  expect(viewer.up.registry.requestsTo("/ui")).toEqual([]);
});
