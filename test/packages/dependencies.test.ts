import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { hrefsOf, settledPage, textsOf } from "./read-page.ts";

const sized = (name, bytes, manifest = {}) =>
  aPackage(name).manifest({ license: "MIT", dist: { unpackedSize: bytes }, ...manifest });

describe("the dependencies tab", () => {
  it("links only to the registry package that is really installed", async () => {
    const dependencies = {
      mosskit: "git+https://github.com/quillmoor/mosskit.git#v2",
      bark: "quillmoor/bark",
      twig: "https://files.example.test/twig.tgz",
      stem: "file:../stem",
      leaf: "^1.0.0",
      sap: "workspace:*",
      root: "npm:@quillmoor/tuber@1",
    };
    const others = ["mosskit", "bark", "leaf", "root", "@quillmoor/tuber"].map((name) => aPackage(name));
    const viewer = await startViewer({ packages: [aPackage("fernwick").manifest({ dependencies }), others] });
    const answer = await viewer.api("/packages/fernwick");
    expect(answer.dependencies.map((each) => each.package)).toEqual([
      null,
      null,
      null,
      null,
      "leaf",
      null,
      "@quillmoor/tuber",
    ]);
    const page = await settledPage(viewer, "/pkg:fernwick?tab=dependencies");
    expect(textsOf(page, "#dependencies th[scope=row]")).toEqual([
      "mosskit",
      "bark",
      "twig",
      "stem",
      "leaf",
      "sap",
      "@quillmoor/tuber as root",
    ]);
    expect(hrefsOf(page, "#dependencies a")).toEqual(["/pkg:leaf@1.0.0", "/pkg:@quillmoor/tuber@1.0.0"]);
    expect(viewer.up.registry.requestsTo(/^\/(mosskit|bark|root)/)).toEqual([]);
  });

  it("marks each kind as outdated, deprecated, under an advisory, absent or unchecked", async () => {
    const fernwick = aPackage("fernwick").manifest({
      dependencies: { behind: "^1", retired: "1", flawed: "*" },
      optionalDependencies: { flawed: "*" },
      peerDependencies: { absent: "1" },
      devDependencies: { failing: "1" },
    });
    const viewer = await startViewer({
      packages: [
        fernwick,
        aPackage("behind").version("1.4.0").version("2.0.0").advisory(">=2"),
        aPackage("retired").deprecated("Done."),
        aPackage("flawed").advisory("<2"),
      ],
    });
    viewer.up.registry.fail(500, { match: "/failing" });
    expect((await viewer.api("/dependencies/fernwick")).dependencies).toMatchObject([
      { name: "behind", kind: "prod", version: "1.4.0", latest: "2.0.0", lag: "major", advisories: [] },
      { name: "retired", kind: "prod", deprecated: "Done.", lag: null },
      { name: "flawed", kind: "optional", advisories: [{ severity: "high" }] },
      { name: "absent", kind: "peer", status: "missing" },
      { name: "failing", kind: "dev", status: "unchecked", advisories: null },
    ]);
    expect(viewer.up.registry.requestsTo(/advisories/)).toHaveLength(1);
    expect(textsOf(await settledPage(viewer, "/pkg:fernwick?tab=dependencies"), ".findings")).toEqual([
      "outdated Review",
      "deprecated Done.",
      "high Made-up flaw in flawed",
      "not in the registry",
      "could not be checked",
    ]);
  });

  it("judges what gets installed while a development tool is still loading", async () => {
    const fernwick = aPackage("fernwick").manifest({
      dependencies: { leaf: "1" },
      devDependencies: { tool: "1" },
    });
    const viewer = await startViewer({
      packages: [fernwick, aPackage("leaf").advisory("*")],
      env: { PKGSTATS_UPSTREAM_TIMEOUT_SECONDS: "600" },
    });
    viewer.up.registry.fail("hang", { match: "/tool" });
    const findings = async () => textsOf(await viewer.page("/pkg:fernwick?tab=dependencies"), ".findings");
    await expect.poll(findings, { timeout: 30_000 }).toEqual(["high Made-up flaw in leaf", "checking…"]);
  });

  it("lists every dependency, and looks up no more than 500", async () => {
    const entries = Array.from({ length: 503 }, (_, index) => [`alias-${index}`, "npm:leaf@1"]);
    const viewer = await startViewer({
      packages: [
        aPackage("fernwick").manifest({ dependencies: Object.fromEntries(entries) }),
        aPackage("leaf"),
      ],
    });
    const { dependencies } = await viewer.api("/dependencies/fernwick");
    expect(dependencies.slice(499).map(({ status }) => status)).toEqual([
      "checked",
      "unchecked",
      "unchecked",
      "unchecked",
    ]);
    expect(viewer.up.registry.requestsTo("/leaf")).toHaveLength(1);
  });
});

describe("the whole tree", () => {
  it("counts what a fresh install brings, once each, and only on request", async () => {
    const viewer = await startViewer({
      packages: [
        sized("fernwick", 1, {
          dependencies: { left: "1", right: "latest" },
          optionalDependencies: { "mac-only": "1" },
          devDependencies: { tool: "1" },
          peerDependencies: { host: "1", extra: "1" },
          peerDependenciesMeta: { extra: { optional: true } },
        }),
        sized("left", 10, { dependencies: { deep: "^1", fernwick: "*" } }),
        sized("right", 100, {
          dependencies: { deep: "^2", left: "^1.0.0", right: "latest" },
          license: "ISC",
        }),
        sized("deep", 1000).version("1.0.0").version("2.0.0").advisory("<2"),
        sized("host", 10_000),
        sized("mac-only", 7, { os: ["darwin"] }),
        sized("tool", 7),
        sized("extra", 7),
      ],
    });
    viewer.up.registry.unlabelledGzip = true;
    const offer = await settledPage(viewer, "/pkg:fernwick?tab=dependencies");
    expect(viewer.up.registry.requestsTo("/deep")).toEqual([]);
    const page = await settledPage(viewer, hrefsOf(offer, "#tree a")[0]);
    expect(textsOf(page, "#tree dd")).toEqual(["12.1 kB", "6", "1"]);
    expect(await viewer.api("/tree/fernwick")).toMatchObject({
      packages: 6,
      bytes: 12_111,
      unresolved: 0,
      unsized: 0,
      unaudited: 0,
      partial: false,
      licenses: [
        { license: "MIT", packages: 5 },
        { license: "ISC", packages: 1 },
      ],
      advisories: [{ name: "deep", version: "1.0.0" }],
    });
  });

  it.each([
    [
      "a git dependency",
      { dependencies: { moss: "quillmoor/moss" } },
      ["at least 1 kB", "at least 1", "at least 0"],
    ],
    [
      "a bundled one",
      { dependencies: { leaf: "1" }, bundleDependencies: true },
      ["at least 1 kB", "at least 1", "at least 0"],
    ],
    ["one of unknown size", { dependencies: { leaf: "1" } }, ["at least 1 kB", "2", "0"]],
  ])('says "at least" with %s', async (_, manifest, figures) => {
    const viewer = await startViewer({
      packages: [sized("fernwick", 1000, manifest), sized("leaf", undefined)],
    });
    viewer.up.registry.override(/leaf.*tgz/, { body: "x", headers: { "content-length": "200000001" } });
    expect(textsOf(await settledPage(viewer, "/pkg:fernwick?tab=dependencies&tree=on"), "#tree dd")).toEqual(
      figures,
    );
  });

  it("measures the tarballs of packages whose size the registry leaves out, once", async () => {
    const leaf = sized("leaf", undefined).file("package.json", "{}").file("a.js", "a".repeat(498));
    const wanting = (name) => sized(name, 1000, { dependencies: { leaf: "1" } });
    const viewer = await startViewer({ packages: [wanting("fernwick"), wanting("mosskit"), leaf] });
    const recover = viewer.up.registry.fail(502, { match: /leaf.*tgz/ });
    expect(await viewer.api("/tree/fernwick")).toMatchObject({ bytes: 1000, unsized: 1, partial: true });
    recover();
    viewer.up.registry.clearRequests();
    for (const name of ["fernwick", "mosskit"]) {
      await expect
        .poll(() => viewer.api(`/tree/${name}`), { timeout: 30_000 })
        .toMatchObject({ bytes: 1500, unsized: 0, partial: false });
    }
    expect(viewer.up.registry.requestsTo(/tgz/).map(({ path }) => path)).toEqual(["/leaf/-/leaf-1.0.0.tgz"]);
  });

  it.each(["/leaf", /advisories/])("does not keep the gap that a failure of %s left", async (match) => {
    const viewer = await startViewer({
      packages: [sized("fernwick", 1, { dependencies: { leaf: "1" } }), sized("leaf", 1).advisory("*")],
    });
    const recover = viewer.up.registry.fail(502, { match });
    expect(await viewer.api("/tree/fernwick")).toMatchObject({ partial: true, advisories: [] });
    recover();
    await expect
      .poll(() => viewer.api("/tree/fernwick"), { timeout: 20_000 })
      .toMatchObject({ partial: false, packages: 2, advisories: [{ name: "leaf" }] });
  });

  it("is not cut short by many packages that want the same few", async () => {
    const wanting = (prefix) =>
      Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`${prefix}-${index}`, "1"]));
    const viewer = await startViewer({
      packages: [
        sized("fernwick", 1, { dependencies: wanting("branch") }),
        Object.keys(wanting("branch")).map((name) =>
          sized(name, 1, { dependencies: { ...wanting("leaf"), [`${name}-bud`]: "npm:bud@1" } }),
        ),
        Object.keys(wanting("leaf")).map((name) => sized(name, 1)),
        sized("bud", 1),
      ],
    });
    expect(await viewer.api("/tree/fernwick")).toMatchObject({ packages: 122, unresolved: 0 });
  });
});
