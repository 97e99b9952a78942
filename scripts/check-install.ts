// Installs the viewer outside the checkout as its users do, and tries it: `npx tsx scripts/check-install.ts [way…]`.
// npm fetches the dependencies. The viewer itself talks only to stand-ins.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { list } from "tar";
import own from "../package.json" with { type: "json" };
import { ROOT } from "./bundle.ts";
import { lintTarball, run } from "./packing.ts";
import { tryInstalled } from "./try-installed.ts";

const BUILD_TOOLS = ["cc", "c++", "gcc", "g++", "clang", "clang++", "make", "python", "python3"];
const SHIPPED = /^(package\.json|README\.md|LICENSE|dist\/[\w-]+\.c?js|dist\/assets\/[\w.]+)$/;
const QUIET = ["--no-audit", "--no-fund", "--prefer-offline"];

const scratch = mkdtempSync(join(tmpdir(), "check-install-"));
const repository = join(scratch, "repository");
const tarball = join(scratch, `${own.name}-${own.version}.tgz`);

function folder(name: string): string {
  mkdirSync(join(scratch, name));
  return join(scratch, name);
}

/** A user's environment: nothing of `npm run` or the checkout, and every build tool fails. */
function withoutCompilers(): NodeJS.ProcessEnv {
  const traps = folder("build-tools");
  for (const tool of BUILD_TOOLS)
    writeFileSync(join(traps, tool), `#!/bin/sh\necho "${tool} is not installed" >&2\nexit 127\n`, {
      mode: 0o755,
    });
  const paths = (process.env.PATH ?? "").split(delimiter).filter((path) => !path.includes("node_modules"));
  const fromNpmRun = /^npm_(package|lifecycle|command|config_(local_prefix|allow_scripts|omit))/;
  const inherited = Object.entries(process.env).filter(([name]) => !fromNpmRun.test(name));
  return { ...Object.fromEntries(inherited), PATH: [traps, ...paths].join(delimiter) };
}

const env = withoutCompilers();

/** The working tree as a repository of its own, so that uncommitted work is checked and dist/ is left alone. */
function commitCopy(): void {
  const files = run(ROOT, "git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split(
    "\0",
  );
  for (const file of files.filter((each) => each && existsSync(join(ROOT, each))))
    cpSync(join(ROOT, file), join(repository, file));
  const author = [
    "-c",
    "user.name=check",
    "-c",
    "user.email=check@example.test",
    "-c",
    "commit.gpgsign=false",
  ];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Copy"]])
    run(repository, "git", args);
}

/** Besides the documents, each file must be named by another, starting from the program. */
function checkContents(): void {
  const texts = new Map<string, string>();
  list({
    file: tarball,
    sync: true,
    onReadEntry(entry) {
      const path = entry.path.replace("package/", "");
      texts.set(path, "");
      entry.on("data", (chunk) => texts.set(path, `${texts.get(path)}${chunk}`));
    },
  });
  const reached = new Set(["package.json", "README.md", "LICENSE", own.bin.pkgstats]);
  for (const from of reached) {
    if (!/\.c?js$/.test(from)) continue;
    for (const path of texts.keys()) if (texts.get(from)?.includes(basename(path, ".js"))) reached.add(path);
  }
  const spare = [...texts.keys()].filter((path) => !SHIPPED.test(path) || !reached.has(path));
  assert.deepEqual(spare, [], `The tarball holds what it does not run: ${spare.join(", ")}`);
  assert.ok(texts.has("LICENSE"), "The tarball has no LICENSE.");
}

async function pack(): Promise<void> {
  symlinkSync(join(ROOT, "node_modules"), join(repository, "node_modules"), "junction");
  run(repository, "npm", ["pack", "--pack-destination", scratch], env);
  checkContents();
  await lintTarball(tarball);
}

function installGlobally(prefix: string, ...args: string[]): string {
  run(prefix, "npm", ["install", "--global", "--prefix", prefix, ...QUIET, ...args], env);
  return join(prefix, "bin/pkgstats");
}

function installInProject(project: string, spec: string): string {
  writeFileSync(join(project, "package.json"), "{}");
  run(project, "npm", ["install", ...QUIET, spec], env);
  return join(project, "node_modules/.bin/pkgstats");
}

/** Each installs into an empty folder, and returns the path of the command. */
const WAYS: Record<string, (into: string) => string> = {
  tarball: (into) => installGlobally(into, tarball),
  "ignore-scripts": (into) => installGlobally(into, "--ignore-scripts", tarball),
  git: (into) => installInProject(into, `git+${pathToFileURL(repository)}`),
};

async function step(name: string, work: () => Promise<void>): Promise<boolean> {
  try {
    await work();
    console.log(`pkgstats, ${name}: passed`);
    return true;
  } catch (error) {
    console.error(`pkgstats, ${name} failed: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
    return false;
  }
}

try {
  const asked = process.argv.slice(2);
  commitCopy();
  if (await step("contents and publint", pack)) {
    for (const way of asked.length > 0 ? asked : Object.keys(WAYS)) {
      await step(way, async () => {
        const install = WAYS[way];
        assert.ok(install, `The ways are ${Object.keys(WAYS).join(", ")}.`);
        await tryInstalled(install(folder(way)), folder(`${way}-home`));
      });
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
