// Nothing passes, or reads as clear, that was not checked; and what is private stays so.
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { readProject } from "../../src/formats/project/folder.ts";
import { locateProject } from "../../src/formats/project/locate.ts";
import { parseProject } from "../../src/formats/project/project.ts";
import { DAY_MS } from "../../src/model/day.ts";
import { NO_RULES } from "../../src/model/project/rules.ts";
import { lockChanges } from "../../src/model/review/lock-changes.ts";
import { withFreshAnswers } from "../../src/services/context.ts";
import { gateFailures } from "../../src/services/project/gate.ts";
import { saveProject } from "../../src/services/project/saved.ts";
import { loadReview } from "../../src/services/review/review.ts";
import { reviewSince } from "../../src/services/review/since.ts";
import { loadUpgrade, loadUpgradePlan } from "../../src/services/review/upgrade.ts";
import { aPackage } from "../builders/package.ts";
import { aLock, judge, send } from "../project/judging.ts";
import { OsvStandIn } from "../stand-ins/osv.ts";
import { scratchFolder } from "../support/settings.ts";
import { startViewer } from "../support/viewer.ts";

const SLOW = 180_000;
const OTHER_BYTES = `sha512-${"A".repeat(86)}==`;

const quiet = (name = "quiet") =>
  aPackage(name).file("index.js", "exports.a = 1;\n").version("1.0.0").version("1.0.1");
const asked = ({ up }) => JSON.stringify(up.services.flatMap(({ requests }) => requests));
const parsed = (text: string) => parseProject(Buffer.from(text));

function aFolder() {
  const root = scratchFolder();
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  async function write(files: Record<string, string | object>) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), typeof content === "string" ? content : JSON.stringify(content));
    }
    return { root, project: await readProject(root), location: await locateProject(root) };
  }
  function commit() {
    const author = ["-c", "user.name=t", "-c", "user.email=t@example.test"];
    for (const line of ["init -q", "add .", "commit -qm Start"])
      execFileSync("git", [...author, ...line.split(" ")], { cwd: root });
  }
  return { write, commit };
}

/** A pnpm 9 lock file of direct dependencies: `name@version`, and its resolution. */
function pnpmLock(resolutions: Record<string, string>): string {
  const all = Object.entries(resolutions);
  const direct = all.map(([id]) => id.replace(/^(.+)@(.+)$/, "      '$1': {specifier: $2, version: $2}"));
  return [
    "lockfileVersion: '9.0'\nimporters:\n  .:\n    dependencies:",
    ...direct,
    "packages:",
    ...all.map(([id, resolution]) => `  '${id}': {resolution: {${resolution}}}`),
    "snapshots:",
    ...all.map(([id]) => `  '${id}': {}`),
  ].join("\n");
}

describe("while a source of advisories is down", { timeout: SLOW }, () => {
  it("the other's silence clears no review, newcomer or overview", async () => {
    const osv = await new OsvStandIn().start();
    onTestFinished(() => osv.close());
    osv.fail(503);
    const packages = [quiet().version("1.1.0", { dependencies: { fresh: "1" } }), aPackage("fresh")];
    const viewer = await startViewer({ packages, env: { PKGSTATS_OSV_URL: osv.url } });
    const review = await viewer.api("/diff/quiet?from=1.0.0&to=1.1.0");
    expect(review.incomplete).toEqual(["risk"]);
    expect(review.unchecked.join()).toMatch(/latest advisories were not checked.*Advisories on `fresh`/);
    const { text, unchecked } = await viewer.api("/verdict/quiet");
    expect(text).not.toContain("known advisory");
    expect(unchecked).toEqual(expect.arrayContaining(["advisories", "some of its dependencies"]));
  });

  it("nor does an old answer, and an old latest version is not taken for the latest", async () => {
    const viewer = await startViewer({ packages: [quiet()] });
    const ctx = withFreshAnswers(viewer.ctx);
    const review = async () => (await loadReview(ctx, "quiet", "1.0.0", "1.0.1")).value;
    expect((await review()).incomplete).toEqual([]);
    viewer.clock.advance(DAY_MS);
    viewer.up.registry.fail(502, { match: /advisories/ });
    expect((await review()).incomplete).toEqual(["risk"]);
    expect((await viewer.api("/verdict/quiet")).unchecked).toContain("advisories");

    viewer.clock.advance(DAY_MS);
    viewer.up.registry.fail(502);
    const onDisk = await aFolder().write({ "package.json": { dependencies: { quiet: "1.0.1" } } });
    expect(await loadUpgradePlan(ctx, onDisk)).toMatchObject({ upgrades: [], failures: [{ name: "quiet" }] });
  });
});

describe("an upgrade", { timeout: SLOW }, () => {
  it("is incomplete while the lock file is behind, or what is used cannot be told", async () => {
    const shrinking = quiet("shrinking").version("2.0.0").file("index.js", "exports.b = 1;\n");
    const { ctx } = await startViewer({ packages: [quiet(), shrinking] });
    const behind = await aFolder().write({
      "package.json": { dependencies: { quiet: "^1", unlocked: "github:a/b" } },
      "package-lock.json": aLock({ dependencies: { quiet: "^1" } }, { "quiet@1.0.0": {} }),
    });
    expect(await loadUpgradePlan(ctx, behind)).toMatchObject({
      upgrades: [{ advice: "wait", incomplete: ["breaking"] }],
      failures: [{ name: "unlocked" }],
    });
    const computed = await aFolder().write({
      "package.json": { dependencies: { shrinking: "1.0.0" } },
      "index.js": 'const all = require("shrinking");\nall[process.argv[2]];',
    });
    const { value } = await loadUpgrade(ctx, computed, { name: "shrinking", wanted: null });
    expect([value.advice, value.unchecked[0]]).toEqual(["wait", expect.stringContaining("index.js:2")]);
  });

  it("to an ES module names the imports that TypeScript compiles to require", async () => {
    const tint = quiet("tint").version("2.0.0", { type: "module" }).file("index.js", "export const a = 1;\n");
    const { ctx } = await startViewer({ packages: [tint] });
    const source = 'import { a } from "tint";\nconst later = import("tint");';
    const compiled = (folder: string, config: object) => ({
      [`${folder}/tsconfig.json`]: config,
      [`${folder}/index.ts`]: source,
    });
    const onDisk = await aFolder().write({
      "package.json": { dependencies: { tint: "1.0.0" } },
      "base.json": '{ // Shared.\n"compilerOptions": { "module": "CommonJS" } }',
      ...compiled("bundled", { compilerOptions: { module: "esnext" } }),
      ...compiled("classic", { extends: "../base.json" }),
      ...compiled("node", { compilerOptions: { module: "node16" } }),
      ...compiled("modern", { compilerOptions: { module: "nodenext" } }),
      "modern/package.json": { type: "module" },
      ...compiled("unknown", { extends: "@absent/tsconfig" }),
      "old.cts": source,
    });
    const { value } = await loadUpgrade(ctx, onDisk, { name: "tint", wanted: null });
    expect(value.uses.map(({ file, line }) => `${file}:${line}`)).toEqual([
      "classic/index.ts:1",
      "classic/index.ts:2",
      "node/index.ts:1",
      "old.cts:1",
    ]);
    expect([value.incomplete, value.unchecked[0]]).toEqual([
      ["breaking"],
      expect.stringContaining("unknown/"),
    ]);
  });
});

describe("a package from another registry", { timeout: SLOW }, () => {
  const tarball = "https://npm.acme.test/ledger-1.0.0.tgz";
  it.each([
    ["pnpm 9", pnpmLock({ "ledger@1.0.0": `tarball: '${tarball}'`, "quiet@1.0.0": "" })],
    [
      "pnpm 6",
      `lockfileVersion: '6.0'\ndependencies:\n  ledger: {specifier: ^1, version: npm.acme.test/ledger@1.0.0}\npackages:\n  npm.acme.test/ledger@1.0.0: {resolution: {tarball: '${tarball}'}, name: ledger, version: 1.0.0}\n  /quiet@1.0.0: {dev: false}`,
    ],
    [
      "Berry",
      `__metadata: {version: 8}\n"app@workspace:.": {resolution: "app@workspace:.", dependencies: {ledger: "npm:^1", quiet: "npm:^1"}}\n"quiet@npm:^1": {resolution: "quiet@npm:1.0.0"}\n"ledger@npm:^1": {resolution: "ledger@npm:1.0.0::__archiveUrl=${encodeURIComponent(tarball)}"}`,
    ],
    [
      "Bun",
      JSON.stringify({
        lockfileVersion: 1,
        workspaces: { "": { dependencies: { ledger: "^1", quiet: "^1" } } },
        packages: { ledger: ["ledger@1.0.0", tarball, {}], quiet: ["quiet@1.0.0", "", {}] },
      }),
    ],
  ])("that an uploaded lock file of %s names is unchecked, and is sent nowhere", async (_, lock) => {
    const viewer = await startViewer({ packages: [quiet(), quiet("ledger")] });
    expect((await judge(viewer, lock)).unchecked).toMatchObject([
      { name: "ledger", text: expect.stringContaining("npm.acme.test") },
    ]);
    expect(asked(viewer)).not.toContain("ledger");
  });

  it("is not passed over as private when it is only locked to somebody's mirror", async () => {
    const viewer = await startViewer({ packages: [quiet()] });
    const from = (host: string) => `tarball: 'https://${host}/a.tgz'`;
    const report = await judge(
      viewer,
      pnpmLock({
        "quiet@1.0.0": "",
        "stray@1.0.0": from("mirror.example.test"),
        "@open/stray@1.0.0": from("mirror.example.test"),
        "@acme/ui@1.0.0": from("npm.acme.test"),
      }),
    );
    expect(gateFailures(report, { least: "high", skipPrivate: true })[0]).toBe(
      "Advisories could not be checked for stray and @open/stray.",
    );
  });

  it("may hide in Berry's lock file, which is said", () => {
    const lock = `__metadata: {version: 8}\n"app@workspace:.": {resolution: "app@workspace:."}\n"@acme/ui@npm:^1": {resolution: "@acme/ui@npm:1.0.0"}`;
    expect(parsed(lock).notes.join()).toContain("which registry a scope is on");
  });

  it("is not given the advisories or the review of its namesake", async () => {
    const viewer = await startViewer({ packages: [quiet("@acme/ui").advisory("*"), quiet("@acme/new")] });
    const { write, commit } = aFolder();
    const integrity = `integrity: '${OTHER_BYTES}'`;
    const lock = pnpmLock({ "@acme/ui@1.0.0": integrity });
    expect(await judge(viewer, lock)).toMatchObject({ problems: [], unchecked: [{ name: "@acme/ui" }] });
    const before = await write({ "pnpm-lock.yaml": lock });
    expect(await loadUpgradePlan(viewer.ctx, before)).toMatchObject({
      upgrades: [],
      failures: [{ cause: expect.stringContaining("other contents") }],
    });
    commit();
    const after = await write({
      "pnpm-lock.yaml": pnpmLock({ "@acme/ui@1.0.1": integrity, "@acme/new@1.0.0": integrity }),
    });
    const unreviewed = { findings: [], incomplete: ["breaking", "risk"] };
    expect(await reviewSince(viewer.ctx, after, "HEAD")).toMatchObject([unreviewed, unreviewed]);
  });

  it("stays private when an upload replaces the saved project", async () => {
    const viewer = await startViewer();
    const lock = pnpmLock({ "@acme/ui@1.0.0": "" });
    await saveProject(
      viewer.ctx,
      "shop",
      { ...parsed(lock), scopeHosts: [["acme", "npm.acme.test"]] },
      NO_RULES,
    );
    const { unchecked } = await (await send(viewer, "PUT", "/projects/shop", lock)).json();
    expect(unchecked).toMatchObject([{ name: "@acme/ui", reason: "private" }]);
    expect(asked(viewer)).not.toContain("acme");
  });

  it("is reviewed, measured and checked from its own registry alone", async () => {
    const ledger = quiet("@acme/ledger")
      .version("2.0.0", { dependencies: { "@acme/coins": "1" }, types: "index.d.ts" })
      .file("index.js", 'exports.b = require("@acme/coins").a + process.env.X;')
      .file("index.d.ts", "export const b: string;")
      .repo("acme/ledger");
    const own = await startViewer({ packages: [ledger, quiet("@acme/coins")] });
    const viewer = await startViewer({ npmrc: `@acme:registry=${own.up.registry.url}` });
    const { entries } = await viewer.api("/exports/@acme/ledger");
    expect(entries[0].exports).toMatchObject([{ name: "b" }]);
    expect((await viewer.api("/exports/@acme/coins")).source).toBe("inferred");
    expect((await viewer.api("/bundle/@acme/ledger")).packages).toHaveLength(2);
    expect((await viewer.api("/checks/@acme/ledger")).capabilities).toMatchObject([{ kind: "env" }]);
    expect((await viewer.api("/verdict/@acme/ledger")).unchecked).toContain("advisories");
    for (const tab of ["api", "size", "checks"])
      expect((await viewer.page(`/pkg:@acme/ledger?tab=${tab}`)).status).toBe(200);

    const { write, commit } = aFolder();
    const before = await write({
      "pnpm-lock.yaml": pnpmLock({ "@acme/ledger@1.0.0": "" }),
      "index.js": 'require("@acme/ledger").a;',
    });
    const { value } = await loadUpgrade(viewer.ctx, before, { name: "@acme/ledger", wanted: null });
    expect(value.uses).toMatchObject([{ file: "index.js", symbol: "a" }]);
    commit();
    const after = await write({ "pnpm-lock.yaml": pnpmLock({ "@acme/ledger@2.0.0": "" }) });
    const [change] = await reviewSince(viewer.ctx, after, "HEAD");
    expect(change.unchecked.join()).toContain("not looked up for private packages");
    await viewer.settle();
    expect(asked(viewer)).not.toContain("acme");
  });
});

it("sees a git dependency of Yarn 1 move to another commit", () => {
  const at = (digit: string) =>
    parsed(
      `# yarn lockfile v1\n"tool@github:a/tool":\n  version "1.0.0"\n  resolved "https://git.example.test/a/tool/tar.gz/${digit.repeat(40)}"\n`,
    ).packages;
  expect([lockChanges(at("1"), at("1")), lockChanges(at("1"), at("2"))]).toMatchObject([
    [],
    [{ name: "tool" }],
  ]);
});

it("keeps a token in an address's query out of the report", () => {
  const dependencies = { tool: "https://files.example.test/tool.tgz?v=2&private_token=hush" };
  expect(parsed(JSON.stringify({ dependencies })).dependencies[0].spec).toMatch(/v=2&private_token=…$/);
});
