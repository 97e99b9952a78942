// The facts of every package in our node_modules, held against arethetypeswrong and against Node itself.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { factsOf } from "../src/analysis/facts/facts.ts";
import { installedFiles, installedPackages } from "../test/stand-ins/installed.ts";
import { scratchFolder } from "../test/support/settings.ts";
import { typedByAttw } from "./facts/attw.ts";
import type { Loaded } from "./facts/node-formats.ts";
import type { Benchmark, Result } from "./result.ts";
import { verdict } from "./rig.ts";

type Checked = ReturnType<typeof installedFiles> & { facts: ReturnType<typeof factsOf>; exports: string };

/** `null` where the two agree, a reason where they differ by design, and `undefined` where none is known. */
type Judgement = string | null | undefined;

function judgeTypes({ facts, exports }: Checked, theirs: boolean): Judgement {
  if (facts.types === theirs) return null;
  if (facts.types && exports.startsWith('{"./') && !exports.includes('".":'))
    return "no main entry, and typed subpaths";
  return undefined;
}

function judgeFormat({ facts, exports }: Checked, loaded: Loaded): Judgement {
  const formats = new Set(loaded);
  const theirs = formats.has("module")
    ? formats.has("commonjs")
      ? "dual"
      : "esm"
    : formats.has("commonjs")
      ? "commonjs"
      : null;
  if (facts.format === theirs) return null;
  if (theirs === null && exports.startsWith('{"./') && !exports.includes('".":'))
    return "no main entry, so its subpaths decide";
  if (theirs === null && facts.notes.format?.startsWith("Only bundlers"))
    return "an entry for bundlers alone";
  if (theirs === "esm" && facts.format === "dual" && exports.includes('"module-sync"'))
    return "`module-sync` hides its CommonJS build from this Node";
  return undefined;
}

function rowOf(name: string, judged: [Checked, Judgement][]): Result {
  const groups = new Map<string, string[]>();
  for (const [each, reason] of judged) {
    const key = reason ?? "unexplained";
    if (reason !== null) groups.set(key, [...(groups.get(key) ?? []), `${each.name}@${each.version}`]);
  }
  const same = judged.filter(([, reason]) => reason === null).length;
  const differences = [...groups].map(
    ([reason, names]) => `; ${names.length}: ${reason} (${names.join(", ")})`,
  );
  return {
    name,
    measured: `${same} of ${judged.length} agree${differences.join("")}`,
    target: "each difference explained",
    outcome: verdict(!groups.has("unexplained")),
  };
}

function loadedByNode(): Loaded[] {
  const folder = scratchFolder();
  try {
    const args = [
      "--import",
      "tsx",
      "--expose-internals",
      "--no-warnings",
      join(import.meta.dirname, "facts/node-formats.ts"),
      folder,
    ];
    return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const run: Benchmark = async () => {
  const loaded = loadedByNode();
  const [types, formats]: [Checked, Judgement][][] = [[], []];
  for (const [index, installed] of installedPackages().entries()) {
    const files = installedFiles(installed);
    const { exports = null } = JSON.parse(String(files.files.get("package.json")));
    const checked = { ...files, files: new Map(), facts: factsOf(files), exports: JSON.stringify(exports) };
    types.push([checked, judgeTypes(checked, await typedByAttw(files))]);
    formats.push([checked, judgeFormat(checked, loaded[index])]);
  }
  return [rowOf("Types, against arethetypeswrong", types), rowOf("Module format, against Node", formats)];
};
