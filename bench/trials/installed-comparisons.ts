// Compares the API of each package that node_modules holds in several versions, each with the next.
// npx tsx bench/trials/installed-comparisons.ts [--compatible] [name…]   With names, it prints their findings in full.
import semver from "semver";
import { compareApis } from "../../src/analysis/exports/compare/compare-apis.ts";
import { parseDependency } from "../../src/model/package/dependency.ts";
import { type InstalledPackage, installedFiles, installedPackages } from "../../test/stand-ins/installed.ts";

const names = process.argv.slice(2).filter((word) => word !== "--compatible");
const versions = new Map<string, InstalledPackage[]>();
for (const each of installedPackages().sort((a, b) => semver.compare(a.version, b.version)))
  versions.set(each.name, [...(versions.get(each.name) ?? []), each]);

function dependencyLoader() {
  const read = new Map();
  return async (alias: string, spec: string) => {
    const { package: name, range } = parseDependency(alias, spec);
    const copy = versions.get(name)?.findLast(({ version }) => semver.satisfies(version, range));
    if (!copy) return { status: "absent" as const, cause: "It is not installed." };
    if (!read.has(copy)) read.set(copy, installedFiles(copy));
    return { status: "found" as const, package: read.get(copy) };
  };
}

const counts = {
  major: { pairs: 0, typed: 0, breaking: 0 },
  compatible: { pairs: 0, typed: 0, breaking: 0 },
};
for (const [name, copies] of versions) {
  if (names.length > 0 && !names.includes(name)) continue;
  const pairs = copies.slice(1).map((to, index) => [copies[index], to]);
  if (names.length > 0 && copies.length > 2) pairs.push([copies[0], copies.at(-1)]);
  for (const [from, to] of pairs) {
    const step = semver.satisfies(to.version, `^${from.version}`) ? "compatible" : "major";
    if (step === "major" && process.argv.includes("--compatible")) continue;
    const start = performance.now();
    const { sources, changes, unchecked } = await compareApis({
      packages: [installedFiles(from), installedFiles(to)],
      options: { typesVersions: [null, null] },
      loadDependency: dependencyLoader(),
    });

    const breaks = changes.filter(({ level }) => level === "breaking");
    counts[step].pairs++;
    counts[step].typed += Number(sources.from !== "inferred" && sources.to !== "inferred");
    counts[step].breaking += Number(breaks.length > 0);
    const witnessed = breaks.filter(({ witness }) => witness).length;
    console.log(
      `${name} ${from.version} → ${to.version} (${step}): ${breaks.length} breaks, ${witnessed} with a witness, ` +
        `${changes.length - breaks.length} notes, ${Math.round(performance.now() - start)} ms`,
    );
    for (const { level, text, witness } of names.length > 0 ? changes : step === "compatible" ? breaks : [])
      console.log(
        `  ${level}: ${text}${witness ? `\n${witness.code}\n// ${witness.error}`.replaceAll(/\n+/g, "\n      ") : ""}`,
      );
    if (names.length > 0) for (const sentence of unchecked) console.log(`  unchecked: ${sentence}`);
  }
}
console.table(counts);
