import { createRequire } from "node:module";
import MarkdownIt from "markdown-it";
import { describe, expect, it, onTestFinished } from "vitest";
import { LOCK_FORMATS, manifestFor } from "../../src/formats/project/lockfiles/test-locks.ts";
import { aFolder } from "../../src/formats/text/test-files.ts";
import { aPackage } from "../builders/package.ts";
import { startUpstreams } from "../stand-ins/upstreams.ts";
import { describeWithTools, toolPath } from "../support/tools.ts";
import { startTerminal } from "./terminal.ts";

async function inProject(dependencies: Record<string, string>) {
  const terminal = await startTerminal();
  terminal.write("package.json", { name: "app", dependencies });
  return terminal;
}

describe("pkgstats project", () => {
  it("judges this folder's dependencies, and exits 0 whatever it finds", async () => {
    const { pkgstats } = await inProject({
      fernwick: "^1",
      mossbank: "*",
      reedling: "*",
      own: "file:../own",
    });
    const { status, stdout } = await pkgstats("project");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^reedling 1.0.0 .* production\n +• moderate: Made-up flaw/m);
    expect(stdout).toMatch(/^mossbank 1.0.0 .*\n +• deprecated: Use reedling\./m);
    expect(stdout).toMatch(/^fernwick .* 1\.0\.0 +2\.0\.0 +90K +major behind$/m);
    expect(stdout).toMatch(/^own .* not from a registry$/m);
  });

  it("names a missing file, and the line of broken JSON", async () => {
    const { pkgstats, write } = await startTerminal();
    expect(await pkgstats("project")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no package.json"),
    });
    write("package.json", '{\n"name": "app",\n"dependencies" {}\n}');
    expect(await pkgstats("project")).toMatchObject({ status: 1, stderr: expect.stringMatching(/line 3/i) });
  });
});

describe("--fail-on", () => {
  it("fails at the severity and not below it, after printing the report", async () => {
    const { pkgstats } = await inProject({ reedling: "*" });
    expect(await pkgstats("project --fail-on high")).toMatchObject({ status: 0, stderr: "" });
    const { status, stdout, stderr } = await pkgstats("project --fail-on moderate --json");
    expect([status, stderr]).toEqual([1, "Found 1 advisory of severity moderate or above.\n"]);
    expect(JSON.parse(stdout).dependencies[0].advisories).toHaveLength(1);
  });

  it("counts the indirect dependencies of a lock file", async () => {
    const { pkgstats, write } = await inProject({ fernwick: "^1" });
    const packages = {
      "": { dependencies: { fernwick: "^1" } },
      "node_modules/fernwick": { version: "1.0.0", dependencies: { reedling: "*" } },
      "node_modules/reedling": { version: "1.0.0" },
    };
    write("package-lock.json", { lockfileVersion: 3, packages });
    const { status, stdout } = await pkgstats("project --fail-on low");
    expect([status, stdout]).toEqual([1, expect.stringContaining("fernwick@1.0.0 › reedling@1.0.0")]);
  });

  it("does not pass when advisories cannot be read, even if clean ones are stored", async () => {
    const { pkgstats, up } = await inProject({ fernwick: "*" });
    expect((await pkgstats("project --fail-on low")).status).toBe(0);
    up.registry.fail(403, { match: /advisories/ });
    expect(await pkgstats("project --fail-on low --refresh-minutes 0")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Advisories could not be checked for fernwick."),
    });
  });

  it("passes over private packages only when told to", async () => {
    const { pkgstats } = await inProject({ fernwick: "*", "@inside/tools": "*" });
    const env = { PKGSTATS_PRIVATE_SCOPES: "@inside" };
    expect(await pkgstats("project --fail-on low", env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--skip-private"),
    });
    expect((await pkgstats("project --fail-on low --skip-private", env)).status).toBe(0);
  });
});

describe("the gate", () => {
  const GRAPH = {
    direct: [0],
    packages: [
      { name: "fernwick", version: "1.0.0", needs: [1] },
      { name: "reedling", version: "1.0.0", needs: [] },
    ],
  };

  async function inLockedProject(rules?: object) {
    const terminal = await inProject({ fernwick: "1.0.0" });
    terminal.write("package-lock.json", LOCK_FORMATS[0][2](GRAPH));
    if (rules) terminal.write("pkgstats.config.json", { project: rules });
    return terminal;
  }

  it("fails on what the lock file of any manager pins", async () => {
    const { pkgstats } = await startTerminal();
    for (const [label, file, write] of LOCK_FORMATS.slice(2)) {
      const root = aFolder({ "package.json": manifestFor(GRAPH), [file]: write(GRAPH) });
      const { status, stderr } = await pkgstats(`project ${root} --fail-on moderate`);
      expect([label, status, stderr]).toEqual([
        label,
        1,
        "Found 1 advisory of severity moderate or above.\n",
      ]);
    }
  });

  it("judges what a stale lock file lacks, and fails by name on that and on an unknown protocol", async () => {
    const { pkgstats, write } = await inLockedProject();
    write("package.json", {
      dependencies: { fernwick: "1.0.0", mossbank: "*", std: "jsr:@std/fs" },
    });
    const { status, stdout, stderr } = await pkgstats("project --fail-on critical");
    expect([status, stdout]).toEqual([1, expect.stringContaining("deprecated: Use reedling.")]);
    expect(stderr).toMatch(
      /^Advisories could not be checked for mossbank and std\.\nmossbank: .*"npm install".*\nstd: .*not understood/,
    );
  });

  it.each([
    [".npmrc", (url) => `@acme:registry=${url}/\n`],
    [".yarnrc.yml", (url) => `npmScopes:\n  acme:\n    npmRegistryServer: ${url}\n`],
  ])("takes private scopes from the project's own %s", async (file, config) => {
    const { pkgstats, up } = await startTerminal();
    const own = await startUpstreams();
    onTestFinished(own.close);
    up.add(aPackage("@acme/ledger").version("9.0.0"));
    own.add(aPackage("@acme/ledger").version("1.2.0"));
    const root = aFolder({
      "package.json": { dependencies: { "@acme/ledger": "*" } },
      [file]: config(own.registry.url),
    });
    const { dependencies, unchecked } = JSON.parse(
      (await pkgstats(`project ${root} --json --save app`)).stdout,
    );
    expect([dependencies, unchecked]).toMatchObject([[{ version: "1.2.0" }], [{ reason: "private" }]]);
    // Judged again from a folder that knows nothing of that registry.
    expect((await pkgstats("sync")).stdout).toContain("Judged app");
    expect(
      up.services.flatMap(({ requests }) => requests.map(({ url, body }) => url + body)).join(),
    ).not.toContain("ledger");
  });

  it("passes over an ignored finding until it expires", async () => {
    const ignore = (expires) => ({ ignore: [{ package: "reedling", reason: "Never run.", expires }] });
    const { pkgstats, write } = await inLockedProject(ignore("2999-01-01"));
    expect(await pkgstats("project --fail-on low")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("Never run."),
    });
    write("pkgstats.config.json", { project: ignore("2020-01-01") });
    expect(await pkgstats("project --fail-on low")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("expired on"),
    });
  });

  it("fails on a licence that is not allowed, at any level", async () => {
    const { pkgstats, up } = await inLockedProject({ allowedLicenses: "MIT OR ISC" });
    up.add(aPackage("reedling").manifest({ license: "(ISC AND GPL-3.0-only)" }));
    expect(await pkgstats("project --fail-on critical")).toMatchObject({
      status: 1,
      stderr: "The licence of reedling is not allowed.\n",
    });
  });

  it("writes Markdown in which a package's words stay text", async () => {
    const { pkgstats, up } = await inLockedProject();
    up.add(aPackage("reedling").advisory("*", { title: "<img src=x> [a](b) @kim" }));
    const { stdout } = await pkgstats("project --format markdown");
    expect(stdout).toContain("- `reedling@1.0.0` (production), through `fernwick@1.0.0`");
    expect(new MarkdownIt({ html: true }).render(stdout)).toMatch(/&lt;img src=x&gt; \[a\]\(b\) @\u200bkim/);
  });

  it("answers why and usage", async () => {
    const { pkgstats } = await inLockedProject();
    const path = ["fernwick@1.0.0", "reedling@1.0.0"];
    expect(JSON.parse((await pkgstats("why reedling@1 . --json")).stdout)).toEqual({ paths: [path] });
    expect(await pkgstats("why reedling@2")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("not found"),
    });
    await pkgstats("project --save shop");
    await pkgstats("backup kept");
    await pkgstats("projects shop --delete");
    expect((await pkgstats("usage reedling")).stdout).toContain("No project is saved");
    expect(await pkgstats("restore kept --force")).toMatchObject({ status: 0 });
    expect((await pkgstats("usage reedling")).stdout).toMatch(
      /^shop +1\.0\.0 +production .* fernwick@1\.0\.0$/m,
    );
  });

  describeWithTools("SARIF", () => {
    it("passes its schema, and points at the lock file's line", async () => {
      const { pkgstats, write } = await inLockedProject();
      write("package.json", { dependencies: { fernwick: "1.0.0", mossbank: "*" } });
      const sarif = JSON.parse((await pkgstats("project --format sarif --all")).stdout);
      const loadTool = createRequire(toolPath("index.js"));
      const ajv = new (loadTool("ajv"))({ schemaId: "auto", logger: false }).addMetaSchema(
        loadTool("ajv/lib/refs/json-schema-draft-04.json"),
      );
      const validate = ajv.compile(loadTool("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));
      expect([validate(sarif), validate.errors]).toEqual([true, null]);
      expect(validate({ ...sarif, runs: [{}] })).toBe(false);
      const { results } = sarif.runs[0];
      expect(results.map(({ level }) => level)).toEqual(["warning", "note", "error"]);
      const { artifactLocation, region } = results[0].locations[0].physicalLocation;
      expect([artifactLocation.uri, LOCK_FORMATS[0][2](GRAPH).split("\n")[region.startLine - 1]]).toEqual([
        "package-lock.json",
        expect.stringContaining("node_modules/reedling"),
      ]);
    });
  });
});
