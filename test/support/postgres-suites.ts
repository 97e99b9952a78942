// Which test files run a second time, on PostgreSQL.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

const ROOT = join(import.meta.dirname, "../..");

/** Gives a test its store, directly or through `startViewer`. */
const USES_A_STORE = /\b(aDatabase|startViewer)\(/;

/** A browser sees the same pages on either database. A file may also say why it runs once. */
const RUNS_ONCE = /\b(describeInChromium|launchChromium)\(|^\/\/ Runs once: /m;

/** The file, with the helpers that it imports from its own folder. */
function sourceOf(path: string): string {
  const text = readFileSync(path, "utf8");
  const helpers = [...text.matchAll(/from "(\.\/[\w-]+\.ts)"/g)].map(([, file]) => join(dirname(path), file));
  return [text, ...helpers.filter(existsSync).map((helper) => readFileSync(helper, "utf8"))].join("\n");
}

export const postgresSuites = (): string[] =>
  readdirSync(join(ROOT, "test"), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.test\.tsx?$/.test(file))
    .map((file) => join(ROOT, "test", file))
    .filter((path) => USES_A_STORE.test(sourceOf(path)) && !RUNS_ONCE.test(sourceOf(path)))
    .map((path) => relative(ROOT, path).replaceAll("\\", "/"));
