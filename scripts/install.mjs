// Installs what a command needs, unless it is there: `node scripts/install.mjs [start|test|all|<folder>]`.
// Plain JavaScript, as it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 20)) {
  console.error(`Pkg Stats needs Node 20.20 or newer, and this is ${process.versions.node}.`);
  process.exit(1);
}

/** What each level installs. A level holds all that those before it do. */
const LEVELS = {
  start: "--include-workspace-root --workspace=packages",
  test: "--include-workspace-root --workspace=packages --workspace=test",
  all: "",
};

const levels = Object.keys(LEVELS);
const [asked = "all"] = process.argv.slice(2);
// A folder with a lock file of its own is installed whole.
const [level, folder] = levels.includes(asked) ? [asked, "."] : ["all", asked];
const root = new URL(`../${folder}/`, import.meta.url);
if (!existsSync(new URL("package-lock.json", root))) {
  console.error(
    `There is nothing to install for "${asked}". Choose ${levels.join(", ")} or a folder with a lock file.`,
  );
  process.exit(2);
}

const stamp = new URL("node_modules/.installed-from", root);
const lockHash = createHash("sha256")
  .update(readFileSync(new URL("package-lock.json", root)))
  .digest("hex");
const [installedHash, installedLevel = "all"] = existsSync(stamp)
  ? readFileSync(stamp, "utf8").split(" ")
  : [];

if (installedHash !== lockHash || levels.indexOf(installedLevel) < levels.indexOf(level)) {
  console.error("Installing dependencies…");
  // No dependency needs its install script: binaries ship inside their packages, so no compiler is needed either.
  const flags = "--include=dev --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error";
  const { status } = spawnSync(`npm ci ${LEVELS[level]} ${flags}`, {
    cwd: fileURLToPath(root),
    stdio: ["ignore", 2, 2],
    shell: true,
  });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, `${lockHash} ${level}`);
}
