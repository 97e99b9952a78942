import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { DAY_MS } from "../../src/model/day.ts";
import { aPackage } from "../builders/package.ts";
import { startTerminal } from "../cli/terminal.ts";
import { upgradePackages } from "../sample/upgrades.ts";

async function start() {
  const terminal = await startTerminal();
  const { up, env } = terminal;
  up.add(
    upgradePackages(Math.floor(Date.now() / DAY_MS)),
    aPackage("quiet")
      .file("index.js", "exports.a = 1;\n")
      .version("1.0.0")
      .version("1.0.1")
      .file("note.txt", "\x1b[2Jwiped\n"),
    aPackage("plugin").version("1.0.0", { peerDependencies: { cachecurlew: "^3" } }),
    aPackage("newcomer").version("1.0.0", { scripts: { install: "echo @everyone <b>" } }),
  );
  return {
    up,
    pkgstats: (line: string) => terminal.pkgstats(line, { PATH: process.env.PATH }),
    git: (...args: string[]) =>
      execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.test", ...args], {
        cwd: join(env.HOME, "app"),
      }).toString(),
    write(files: Record<string, string | object>) {
      for (const [name, content] of Object.entries(files)) {
        const path = join(env.HOME, "app", name);
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
      }
    },
  };
}

function locked(direct: Record<string, string>, below: Record<string, string> = {}) {
  const root = { name: "app", dependencies: direct };
  const entries = Object.entries({ ...direct, ...below }).map(([name, version]) => [
    `node_modules/${name}`,
    { version, ...(name === "quiet" && { dependencies: below }) },
  ]);
  return {
    "package.json": root,
    "package-lock.json": { lockfileVersion: 3, packages: { "": root, ...Object.fromEntries(entries) } },
  };
}

it("reviews a change, prints its patch, and gates on it", async () => {
  const { pkgstats, up } = await start();
  const minor = await pkgstats("diff cachecurlew 3.4.0 3.5.0 --fail-on breaking");
  expect(minor.stdout).toMatch(
    /^cachecurlew 3\.4\.0 → 3\.5\.0\n1 breaking change, though this is a minor release/,
  );
  expect(minor.stdout).toMatch(/- .*memoize.*\n +\+ .*memoize.*cache: Cache/);
  expect([minor.status, minor.stderr]).toEqual([1, expect.stringContaining("Found 1 breaking change.")]);
  expect((await pkgstats("diff cachecurlew 4.0.0 --fail-on breaking")).status).toBe(0);
  expect((await pkgstats("diff cachecurlew 4.0.0 --fail-on risk")).status).toBe(1);

  const patch = await pkgstats("diff quiet 1.0.0 --patch");
  expect(patch.stdout).toContain("--- /dev/null\n+++ b/note.txt\n@@ -0,0 +1 @@\n+\\u001b[2Jwiped\n");
  expect(patch.stderr).toContain("note.txt");

  up.registry.fail(502, { match: /advisories/ });
  const blind = await pkgstats("diff quiet 1.0.0 --fail-on risk");
  expect([blind.status, blind.stderr]).toEqual([1, expect.stringContaining("cannot pass")]);
}, 180_000);

it("names the lines that an upgrade breaks, in workspaces, and sorts every outdated dependency", async () => {
  const { pkgstats, write, up } = await start();
  write({
    "package.json": {
      workspaces: ["packages/*"],
      engines: { node: ">=18" },
      dependencies: { quiet: "1.0.0", plugin: "^1" },
    },
    ".gitignore": "dist\n",
    "dist/built.js": 'require("cachecurlew");',
    "packages/a/package.json": { name: "a", dependencies: { cachecurlew: "~3.5.0" } },
    "packages/a/cache.ts":
      'import { Cache } from "cachecurlew";\nexport const secretCache = new Cache({\n  max: 1,\n  maxAge: 5,\n});',
    "packages/a/use.ts":
      'import { secretCache } from "./cache.js";\nsecretCache.get("a");\nsecretCache.del("a");',
    "packages/a/old.cjs": 'const { Cache } = require("cachecurlew");',
    "packages/b/package.json": { name: "b", dependencies: { cachecurlew: "4.0.1" } },
    "packages/b/index.cjs": 'require("cachecurlew");',
  });
  const { uses, conflicts, commands, advice } = JSON.parse(
    (await pkgstats("upgrade cachecurlew@4.0.0 app --json")).stdout,
  );
  expect(uses.map(({ file, line, symbol }) => `${file}:${line} ${symbol}`)).toEqual([
    "packages/a/cache.ts:4 Cache.maxAge",
    "packages/a/old.cjs:1 cachecurlew",
    "packages/a/use.ts:3 Cache.del",
  ]);
  expect(conflicts.map(({ kind, name }) => `${kind} ${name}`)).toEqual(["engines node", "dependent plugin"]);
  expect([advice, commands]).toEqual([
    "needs-edits",
    ["npm install 'cachecurlew@~4.0.0' --workspace=packages/a"],
  ]);

  const text = await pkgstats("upgrade cachecurlew@4.0.0 app --fail-on breaking");
  expect(text.stdout).toMatch(/- del\(key: string\).*\n +packages\/a\/use\.ts:3\n/);
  expect([text.status, text.stdout.trimEnd().split("\n").at(-1)]).toEqual([1, `  ${commands[0]}`]);

  const { stdout } = await pkgstats("upgrade ./app");
  expect(stdout).toMatch(
    /^Nothing found \(1\)\n {2}quiet 1\.0\.0 → 1\.0\.1.*\n.*--save-exact\n\nWait \(1\)\n {2}cachecurlew 3\.5\.0 → 4\.0\.1 a new install script/,
  );
  expect((await pkgstats("upgrade left-pad app")).stderr).toContain("does not depend on left-pad");
  expect(JSON.stringify(up.services.flatMap(({ requests }) => requests))).not.toMatch(
    /secretCache|packages\/a/,
  );
}, 180_000);

it("reviews what a lock file added and moved since a commit, as a comment", async () => {
  const { pkgstats, write, git } = await start();
  write(locked({ quiet: "1.0.0", plugin: "1.0.0" }, { cachecurlew: "3.4.0" }));
  git("init", "-q");
  git("add", ".");
  git("commit", "-qm", "Start");
  expect((await pkgstats("project app --since HEAD --fail-on risk")).stdout).toContain("no package");
  write(locked({ quiet: "1.0.1" }, { cachecurlew: "3.5.0", newcomer: "1.0.0" }));

  const { stdout, status } = await pkgstats("project app --since HEAD --fail-on breaking");
  expect(status).toBe(1);
  expect(stdout).toContain(
    "**4 packages: 1 added, 2 moved and 1 removed. 1 with a risk and 1 with a breaking change.**",
  );
  expect(stdout).toMatch(
    /- `cachecurlew` 3\.4\.0 → 3\.5\.0 \(through quiet.*, a minor release\)\n {2}- \*\*breaking\*\*: /,
  );
  expect(stdout).toContain("- **risk**: It runs a new `install` script on install: `echo @everyone <b>`.");

  const { changes, manager } = JSON.parse((await pkgstats("project app --since HEAD --json")).stdout);
  expect([manager, changes.map(({ name, from, to }) => [name, from, to])]).toEqual([
    "npm",
    [
      ["cachecurlew", "3.4.0", "3.5.0"],
      ["newcomer", null, "1.0.0"],
      ["plugin", "1.0.0", null],
      ["quiet", "1.0.0", "1.0.1"],
    ],
  ]);
  git("add", ".");
  git("commit", "-qm", "Move");
  write({ "package.json": { dependencies: { quiet: "1.0.1", unlocked: "1.0.0" } } });
  const stale = await pkgstats("project app --since HEAD --fail-on breaking");
  expect([stale.status, stale.stdout]).toEqual([1, expect.stringContaining("**Not reviewed**")]);
  expect((await pkgstats("project app --since nowhere")).stderr).toContain('git knows no commit "nowhere"');
  expect((await pkgstats("project app --fail-on risk")).status).toBe(2);
}, 180_000);
