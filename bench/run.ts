// Runs every benchmark, or those whose path has one of the given words, and prints one table.
import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Result } from "./result.ts";

const ONLY_WHEN_NAMED = ["all-names.bench.ts"];

const words = process.argv.slice(2);
const files = readdirSync(import.meta.dirname, { recursive: true, encoding: "utf8" })
  .filter(
    (file) =>
      file.endsWith(".bench.ts") &&
      (words.length === 0 ? !ONLY_WHEN_NAMED.includes(file) : words.some((word) => file.includes(word))),
  )
  .sort();

/** Each has a process of its own, so that none inherits another's heap or compiled code. */
async function runAlone(file: string): Promise<Result[]> {
  const args = [
    "--import",
    "tsx",
    "--expose-gc",
    join(import.meta.dirname, "run-one.ts"),
    join(import.meta.dirname, file),
  ];
  try {
    const { stdout } = await promisify(execFile)(process.execPath, args, { maxBuffer: 1 << 26 });
    return JSON.parse(stdout.trimEnd().split("\n").at(-1) ?? "");
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
    return [{ name: file, measured: "failed to run", target: "", outcome: "missed" }];
  }
}

const results: Result[] = [];
for (const file of files) {
  console.error(`Running ${file}…`);
  const rows = await runAlone(file);
  for (const { name, measured, outcome } of rows) console.error(`  ${outcome}: ${name}: ${measured}`);
  results.push(...rows);
}

console.log(`\nNode ${process.version}, ${cpus().length} × ${cpus()[0]?.model}\n`);
console.log("| Benchmark | Measured | Target | Outcome |\n|---|---|---|---|");
for (const { name, measured, target, outcome } of results)
  console.log(`| ${name} | ${measured} | ${target} | ${outcome} |`);
if (results.some(({ outcome }) => outcome === "missed")) process.exitCode = 1;
