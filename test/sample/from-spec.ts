// Turns the short form of a sample package into a whole one.

import { DAY_MS, dayOf } from "../../src/model/day.ts";
import type { Fields } from "../builders/fixture.ts";
import { aPackage, type PackageBuilder } from "../builders/package.ts";
import { chanceFor } from "./chance.ts";
import { changelog, declarations, plainReadme, ruleTable, source } from "./contents.ts";
import { packageCurve } from "./curves.ts";
import { TREE_PICTURE } from "./readmes.ts";
import { releaseAges, splitByVersion, versionsUpTo } from "./releases.ts";
import type { Spec } from "./spec.ts";

const LICENSES = ["MIT", "MIT", "MIT", "MIT", "MIT", "MIT", "ISC", "Apache-2.0", "BSD-3-Clause"];

type Settled = Spec & { age: number; idle: number; modules: string; license: string };

function settle(spec: Spec): Settled {
  const chance = chanceFor(`${spec.name} traits`);
  const age = spec.age ?? Math.round(700 + 2900 * chance(0));
  return {
    idle: Math.min(age / 3, 2 + 420 * chance(1) ** 2),
    modules: (["esm", "esm", "dual", "cjs"] as const)[Math.floor(chance(2) * 4)],
    license: LICENSES[Math.floor(chance(3) * LICENSES.length)],
    ...spec,
    age,
  };
}

function entryPoints({ modules, untyped }: Settled): Fields {
  const types = untyped ? undefined : "./lib/index.d.ts";
  if (modules === "cjs") return { main: "./lib/index.js", types };
  const require = modules === "dual" ? "./lib/index.cjs" : undefined;
  return { type: "module", types, exports: { ".": { types, import: "./lib/index.js", require } } };
}

function dependenciesOf({ name, needs }: Settled, latest: Map<string, string>): Fields | undefined {
  const entries = needs?.map((need) => {
    const [dependency, range] = need.split(/(?<=.)@/);
    if (!latest.has(dependency)) throw new Error(`${name} needs ${dependency}, which is not in the sample.`);
    return [dependency, range ?? `^${latest.get(dependency)}`];
  });
  return entries && Object.fromEntries(entries);
}

function addMetadata(builder: PackageBuilder, spec: Settled, today: number): void {
  const base = spec.name.replace(/^@.*\//, "");
  const slug = spec.monorepo ?? `${spec.maintainers[0]}/${base}`;
  const chance = chanceFor(slug);
  const stars = Math.round(spec.level ** 0.6 * (0.5 + 2 * chance(0)));
  builder
    .description(spec.description)
    .keywords(...spec.keywords)
    .manifest({
      license: spec.license,
      author: spec.maintainers[0],
      homepage: `https://${base}.example.test`,
      bugs: { url: `https://github.com/${slug}/issues` },
      engines: { node: spec.modules === "cjs" ? ">=14" : ">=20" },
    })
    .repo(slug, {
      directory: spec.monorepo && `packages/${base}`,
      stars,
      forks: Math.round(stars / 14),
      openIssues: spec.openIssues ?? Math.round((stars * chance(1)) / 60),
      archived: spec.archived,
      pushedAt: new Date((today - Math.ceil(spec.idle)) * DAY_MS).toISOString(),
    })
    .readme(spec.readme ?? plainReadme(spec, spec.license))
    .file("LICENSE", `${spec.license}\n\nMade-up sample data.\n`);
}

function addSources(
  builder: PackageBuilder,
  { name, modules, untyped, readme }: Settled,
  release: number,
): void {
  if (readme?.includes("docs/tree.svg")) builder.file("docs/tree.svg", TREE_PICTURE);
  builder.file("lib/index.js", source(name, modules === "cjs" ? "cjs" : "esm"));
  if (modules === "dual") builder.file("lib/index.cjs", source(name, "cjs"));
  if (modules !== "esm") builder.file("lib/rules.json", () => `${ruleTable(name, release)}\n`);
  if (modules !== "cjs")
    builder.file("lib/rules.js", () => `export const rules = ${ruleTable(name, release)};\n`);
  if (!untyped) builder.file("lib/index.d.ts", declarations(name));
}

function addReleases(builder: PackageBuilder, spec: Settled, versions: string[], today: number): void {
  const instants = releaseAges(spec.name, versions.length, spec.age, spec.idle).map(
    (ago) => (today - ago) * DAY_MS,
  );
  const history = versions.map((version, index) => ({ version, day: dayOf(instants[index]) }));
  versions.forEach((version, index) => {
    builder.version(version).published(instants[index]);
    addSources(builder, spec, index);
    if (!spec.bare) builder.file("CHANGELOG.md", () => changelog(spec.name, history.slice(0, index + 1)));
    const dropped = spec.provenance === "dropped" && version === spec.version;
    if (spec.provenance) builder.provenance(index + 1 > versions.length * 0.7 && !dropped);
  });
}

/** `today` is a day number; `latest` has the current version of every sample package. */
export function fromSpec(given: Spec, today: number, latest: Map<string, string>): PackageBuilder {
  const spec = settle(given);
  const versions = versionsUpTo(spec.name, spec.version);
  const builder = aPackage(spec.name).maintainer(...spec.maintainers);
  if (!spec.bare) addMetadata(builder, spec, today);
  builder.manifest({ ...entryPoints(spec), dependencies: dependenciesOf(spec, latest), ...spec.manifest });
  addReleases(builder, spec, versions, today);
  if (spec.level > 0) {
    builder
      .daily(packageCurve(spec, spec.age, today))
      .versionDownloads((week) => splitByVersion(versions, spec.adoption ?? 0.88, week));
  }
  spec.finish?.(builder);
  return builder;
}
