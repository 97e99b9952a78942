// Builds the viewer into dist/. With `--if-changed`, it does nothing if no source has changed since the last build.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundleViewer, ROOT, SOURCES } from "./bundle.ts";

const dist = join(ROOT, "dist");
const stamp = join(ROOT, ".cache/built-from");

const INPUTS = ["package.json", "package-lock.json", "tsconfig.json", "scripts", ...SOURCES];

function fingerprint(paths: string[]): string {
  const within = (path: string): string[] =>
    statSync(join(ROOT, path)).isDirectory()
      ? readdirSync(join(ROOT, path), { recursive: true, encoding: "utf8" }).map((file) => join(path, file))
      : [path];
  const files = paths.flatMap(within);
  const hash = createHash("sha256");
  for (const file of files.sort())
    hash.update(`${file} ${statSync(join(ROOT, file), { throwIfNoEntry: false })?.ctimeMs}\n`);
  return hash.digest("hex");
}

// Taken first, so that an edit during the build counts as a change.
const sources = fingerprint(INPUTS);
const state = (): string => `${sources} ${fingerprint(["dist"])}`;
const isCurrent = (): boolean =>
  existsSync(dist) && existsSync(stamp) && readFileSync(stamp, "utf8") === state();

if (!process.argv.includes("--if-changed") || !isCurrent()) {
  rmSync(stamp, { force: true });
  await bundleViewer(dist);
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, state());
}
