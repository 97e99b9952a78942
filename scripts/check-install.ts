// Installs the viewer outside the checkout as its users do, and tries it: `npx tsx scripts/check-install.ts [way…]`.
// Each `--node <path>` names a Node to run the command on, in place of this one.
// npm fetches the dependencies. The viewer itself talks only to stand-ins.
import assert from "node:assert/strict";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { list } from "tar";
import own from "../package.json" with { type: "json" };
import { formatBytes } from "../src/model/text/format.ts";
import { LIBRARY_FOLDER } from "../src/runtime/libraries.ts";
import { ROOT } from "./bundle.ts";
import { NOTICES } from "./bundling/notices.ts";
import { lintTarball, run } from "./packing.ts";
import { tryInstalled } from "./try-installed.ts";

const BUILD_TOOLS = ["cc", "c++", "gcc", "g++", "clang", "clang++", "make", "python", "python3"];
const SHIPPED = /^(package\.json|README\.md|LICENSE|dist\/.*)$/;
const MOST_PACKAGES = 40;
const MOST_BYTES = 100_000_000;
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

function checkContents(): void {
  const paths: string[] = [];
  list({
    file: tarball,
    sync: true,
    onReadEntry: ({ path }) => void paths.push(path.replace("package/", "")),
  });
  const spare = paths.filter((path) => !SHIPPED.test(path) || /\.(map|test\.\w+)$/.test(path));
  assert.deepEqual(spare, [], `The tarball holds what it does not run: ${spare.join(", ")}`);
  for (const path of ["LICENSE", `dist/${NOTICES}`])
    assert.ok(paths.includes(path), `The tarball has no ${path}.`);
}

/** Counts the command itself, and the bytes of every file that npm has put in `into`. */
function checkWeight(into: string): string {
  const entries = readdirSync(into, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = entries.map(({ parentPath, name }) => join(parentPath, name));
  const packages = paths.filter((path) => /node_modules\/(@[^/]+\/)?[^/]+\/package\.json$/.test(path)).length;
  const bytes = paths.reduce((sum, path) => sum + statSync(path).size, 0);
  const weight = `${packages} packages, ${formatBytes(bytes)}`;
  const limits = `${MOST_PACKAGES} packages and ${formatBytes(MOST_BYTES)}`;
  assert.ok(
    packages <= MOST_PACKAGES && bytes <= MOST_BYTES,
    `It installs ${weight}, past the limits of ${limits}.`,
  );
  return weight;
}

/** Loads each library that has a file of its own, as no trial reaches them all, and looks for its notice. */
function checkLibraries(bin: string): void {
  const dist = dirname(realpathSync(bin));
  const notices = readFileSync(join(dist, NOTICES), "utf8");
  const names = readdirSync(join(dist, LIBRARY_FOLDER), { recursive: true, encoding: "utf8" }).flatMap(
    (path) => /^((?:@[^/]+\/)?[^/]+)\.cjs$/.exec(path)?.[1] ?? [],
  );
  assert.ok(names.includes("fastify"), "The libraries' files were not found.");
  for (const name of names) {
    const entries = createRequire(import.meta.url)(join(dist, LIBRARY_FOLDER, `${name}.cjs`));
    for (const specifier of Object.keys(entries)) if (specifier.startsWith(name)) entries[specifier]();
  }
  for (const name of [...names, "typescript", "dejavu-fonts-ttf", "@resvg/resvg-wasm", "@types/node"])
    assert.ok(notices.includes(`=\n${name} `), `${NOTICES} lacks ${name}.`);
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
  const options = { node: { type: "string", multiple: true } } as const;
  const { values, positionals: asked } = parseArgs({ options, allowPositionals: true });
  commitCopy();
  if (await step("contents and publint", pack)) {
    for (const way of asked.length > 0 ? asked : Object.keys(WAYS)) {
      await step(way, async () => {
        const install = WAYS[way];
        assert.ok(install, `The ways are ${Object.keys(WAYS).join(", ")}.`);
        const into = folder(way);
        const bin = install(into);
        console.log(`pkgstats, ${way}: ${checkWeight(into)}`);
        checkLibraries(bin);
        for (const [index, node] of (values.node ?? [process.execPath]).entries())
          await tryInstalled(bin, folder(`${way}-home-${index}`), dirname(resolve(node)));
      });
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
