// Reviews every package that our node_modules holds in two versions, and holds the file lists against git's.
// Usage: npx tsx bench/trials/reviews-of-installed.ts [--out <folder for each review's JSON>] [name…]
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { isLower, sortByVersion } from "../../src/model/package/versions.ts";
import { compatibleStep } from "../../src/model/review/review.ts";
import type { ReviewAnswer } from "../../src/services/answers/review.ts";
import {
  type InstalledPackage,
  installedBuilders,
  installedPackages,
} from "../../test/stand-ins/installed.ts";
import { scratchFolder } from "../../test/support/settings.ts";
import { timedGet, withRig } from "../rig.ts";

type Pair = [InstalledPackage, InstalledPackage];

/** Each version with the next, and with every later one that promises to be compatible. */
function pairsIn(packages: InstalledPackage[]): Pair[] {
  const lowestFirst = sortByVersion(packages).reverse();
  return packages.flatMap((from) =>
    lowestFirst
      .filter((to) => to.name === from.name && isLower(from.version, to.version))
      .filter((to, index) => index === 0 || compatibleStep(from.version, to.version))
      .map((to): Pair => [from, to]),
  );
}

/** By path: `changed 3 1`. */
function filesByGit(pair: Pair): Map<string, string> {
  const folder = scratchFolder();
  for (const [index, { tarball }] of pair.entries()) {
    const side = join(folder, "ab"[index] as string);
    mkdirSync(side);
    execFileSync("tar", [
      "-xzf",
      tarball,
      "-C",
      side,
      "--strip-components=1",
      "--no-same-owner",
      "--warning=none",
    ]);
    // A file's mode is no part of a review.
    execFileSync("chmod", ["-R", "a+rwx", side]);
  }
  const flags = ["diff", "--no-index", "--no-renames", "--minimal", "--numstat", "-z", "a", "b"];
  const { stdout } = spawnSync("git", flags, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 26 });
  rmSync(folder, { recursive: true });
  const files = new Map<string, string>();
  for (const [, added, removed, from = "", to = ""] of stdout.matchAll(
    /([\d-]+)\t([\d-]+)\t\0([^\0]*)\0([^\0]*)\0/g,
  )) {
    const status = from === "/dev/null" ? "added" : to === "/dev/null" ? "removed" : "changed";
    files.set((status === "added" ? to : from).slice(2), `${status} ${added} ${removed}`);
  }
  return files;
}

const { values, positionals: names } = parseArgs({
  options: { out: { type: "string" } },
  allowPositionals: true,
});
const installed = installedPackages();
const pairs = pairsIn(installed).filter(([{ name }]) => names.length === 0 || names.includes(name));
const tally = {
  pairs: 0,
  sameLists: 0,
  files: 0,
  sameCounts: 0,
  incomplete: 0,
  compatible: 0,
  compatibleWithAlarms: 0,
};

await withRig(async ({ up, serve }) => {
  up.add(installedBuilders(installed));
  // The stand-in has no counts or releases for real packages.
  const { url } = await serve({
    PKGSTATS_DOWNLOADS_URL: "off",
    PKGSTATS_GITHUB_URL: "off",
    PKGSTATS_CHANGES_URL: "off",
  });
  for (const pair of pairs) {
    const [{ name, version: from }, { version: to }] = pair;
    const { status, body, ms } = await timedGet(`${url}/api/v1/diff/${name}?from=${from}&to=${to}`);
    tally.pairs++;
    if (status !== 200) {
      console.log(`${name} ${from} → ${to}: FAILED ${body}`);
      continue;
    }
    if (values.out) writeFileSync(join(values.out, `${name.replace("/", "+")}@${from}-${to}.json`), body);
    const review: ReviewAnswer = JSON.parse(body.toString());
    const step = compatibleStep(from, to);
    console.log(
      `${name} ${from} → ${to} (${step ?? "major"}, ${(ms / 1000).toFixed(1)} s): ${review.verdict}`,
    );

    const expected = filesByGit(pair);
    const isSameList =
      expected.size === review.files.length &&
      review.files.every((file) => expected.get(file.path)?.startsWith(file.status));
    const miscounted = review.files.filter(
      (file) => expected.get(file.path) !== `${file.status} ${file.added ?? "-"} ${file.removed ?? "-"}`,
    );
    if (!isSameList) console.log("  THE FILE LIST IS NOT GIT'S");
    for (const { path, added, removed } of miscounted)
      console.log(`  ${path}: ${added} ${removed}, and git has ${expected.get(path)}`);
    const alarms = step ? review.findings.filter(({ level }) => level !== "note") : [];
    for (const { kind, text } of alarms) console.log(`  ALARM ${kind}: ${text}`);
    tally.sameLists += Number(isSameList);
    tally.files += review.files.length;
    tally.sameCounts += review.files.length - miscounted.length;
    tally.incomplete += Number(review.incomplete.length > 0);
    tally.compatible += Number(step !== null);
    tally.compatibleWithAlarms += Number(alarms.length > 0);
  }
});

console.log(tally, "\nRead each ALARM: it is on a patch or minor pair, and may be true or false.");
process.exitCode = tally.sameLists === tally.pairs ? 0 : 1;
