// Installs the dependencies if they are absent or out of date. Plain JavaScript, as it runs before anything is there.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 20)) {
  console.error(`Pkg Stats needs Node 20.20 or newer, and this is ${process.versions.node}.`);
  process.exit(1);
}

// With an argument, those of that folder.
const root = new URL(`../${process.argv[2] ?? "."}/`, import.meta.url);
const stamp = new URL("node_modules/.installed-from", root);
const lockHash = createHash("sha256")
  .update(readFileSync(new URL("package-lock.json", root)))
  .digest("hex");

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lockHash) {
  console.error("Installing dependencies…");
  // No dependency needs its install script: binaries ship inside their packages, so no compiler is needed either.
  const command =
    "npm ci --include=dev --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error";
  const { status } = spawnSync(command, { cwd: fileURLToPath(root), stdio: ["ignore", 2, 2], shell: true });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, lockHash);
}
