// Asks the built server for the exports of every package in node_modules, and holds them against the checker's.
// npm run build && npx tsx bench/trials/installed-exports.ts [name…]
import { installedBuilders, installedPackages } from "../../test/stand-ins/installed.ts";
import { withRig } from "../rig.ts";
import { declarationsIn, exportNames } from "./checker-exports.ts";

const wanted = process.argv.slice(2);
const packages = installedPackages().filter(({ name }) => wanted.length === 0 || wanted.includes(name));
const counts = { packages: packages.length, failed: 0, typed: 0, equal: 0, inferred: 0 };

await withRig(async ({ up, serve }) => {
  up.add(installedBuilders());
  const { url } = await serve();
  for (const { name, version, folder } of packages) {
    const response = await fetch(`${url}/api/v1/exports/${name}@${version}`);
    const answer = await response.json();
    if (!response.ok || (answer.source === null && answer.unchecked.length > 0)) {
      counts.failed++;
      console.log(`${name}@${version} failed: ${answer.detail ?? answer.unchecked}`);
    }
    counts.inferred += Number(answer.source === "inferred");
    const path = declarationsIn(folder);
    const expected = path && exportNames(path, name);
    if (!expected) continue;
    const actual = answer.entries
      ?.find(({ entry, inferred }) => entry === "." && !inferred)
      ?.exports.map((each) => each.name);
    const lacks = expected.filter((each) => !actual?.includes(each));
    const adds = actual?.filter((each) => !expected.includes(each)) ?? [];
    counts.typed++;
    if (actual && lacks.length + adds.length === 0) counts.equal++;
    else
      console.log(
        `${name}@${version} (${answer.source}) lacks ${lacks.length}: ${lacks.slice(0, 6)}; adds ${adds.length}: ${adds.slice(0, 6)}`,
      );
  }
});
console.log(counts, `${((100 * counts.equal) / counts.typed).toFixed(1)}% equal`);
