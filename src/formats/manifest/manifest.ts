// One version's manifest, in any shape that has ever been published, as the model's Manifest.

import {
  countOf,
  distinct,
  type Fields,
  fieldsOf,
  isFields,
  listOf,
  textOf,
  webAddressOf,
} from "../../model/loose.ts";
import type { Manifest } from "../../model/package/package.ts";
import { parseRepository, type Repository } from "../../model/package/repository.ts";
import { cleanDescription } from "../../model/text/text.ts";
import { readEntryPoints } from "./entry-points.ts";

const MAX_KEYWORDS = 50;
const MAX_PEOPLE = 50;
const INSTALL_SCRIPTS = ["preinstall", "install", "postinstall"];
// All that GitLab and the abbreviated form say of a version.
const INSTALL_FIELDS = new Set(
  `name version dist deprecated dependencies optionalDependencies devDependencies peerDependencies
  peerDependenciesMeta bundleDependencies acceptDependencies bin directories engines funding os cpu libc
  hasInstallScript _hasShrinkwrap`.split(/\s+/),
);

export const descriptionOf = (value: unknown): string | null =>
  typeof value === "string" ? cleanDescription(value) : null;

export const licensesOf = (value: unknown): string[] =>
  distinct(listOf(value).map((item) => textOf(isFields(item) ? (item.type ?? item.name) : item, 100)));

export function keywordsOf(value: unknown): string[] {
  const words = typeof value === "string" ? value.split(value.includes(",") ? "," : /\s+/) : listOf(value);
  const split = words.flatMap((word) => (typeof word === "string" ? word.split(",") : []));
  return distinct(split.map((word) => textOf(word, 60))).slice(0, MAX_KEYWORDS);
}

/** The name alone, from `Name <mail> (url)` or an object. */
export function personOf(value: unknown): string | null {
  const text = isFields(value) ? (value.name ?? value.username) : value;
  return textOf(typeof text === "string" ? text.split(/[<(]/, 1)[0] : null, 100);
}

const addressIn = (value: unknown): string | null =>
  webAddressOf(isFields(value) ? (value.url ?? value.web) : value);

// Thousands of versions repeat one address, and reading it is the slowest part of a manifest.
let lastRepository: { key: string; value: Repository | null } = { key: "", value: null };

function repositoryOf(value: unknown): Repository | null {
  const [first] = listOf(value);
  const address = textOf(isFields(first) ? first.url : first, 500);
  if (!address) return null;
  const directory = textOf(fieldsOf(first).directory);
  const key = `${address} ${directory}`;
  if (lastRepository.key !== key) lastRepository = { key, value: parseRepository(address, directory) };
  return lastRepository.value;
}

function pairsOf(value: unknown): [string, string][] {
  if (Array.isArray(value)) {
    return value.flatMap((item): [string, string][] => {
      if (isFields(item)) return pairsOf(item);
      const [, name, range] = /^(@?[^\s@<>=^~]+)[\s@]*(.*)$/.exec(textOf(item) ?? "") ?? [];
      return name ? [[name, range || "*"]] : [];
    });
  }
  const specs = fieldsOf(value);
  return Object.keys(specs)
    .filter((name) => typeof specs[name] === "string")
    .map((name) => [textOf(name) ?? "", textOf(specs[name], 500) ?? "*"]);
}

function dependenciesOf(raw: Fields): Manifest["dependencies"] {
  const optional = pairsOf(raw.optionalDependencies);
  // The registry copies optional dependencies into `dependencies`.
  const isOptional = new Map(optional);
  const prod = pairsOf(raw.dependencies).filter(([name]) => !isOptional.has(name));
  return { prod, optional, peer: pairsOf(raw.peerDependencies), dev: pairsOf(raw.devDependencies) };
}

/** In the order that they run. npm builds a `binding.gyp` itself unless a script comes before or instead. */
export function installScriptsOf(raw: Fields, buildsWithGyp: boolean): string[] {
  const scripts = fieldsOf(raw.scripts);
  const implied =
    buildsWithGyp && !scripts.preinstall && !scripts.install ? { install: "node-gyp rebuild" } : {};
  const all: Fields = { ...scripts, ...implied };
  return INSTALL_SCRIPTS.flatMap((name) => {
    const command = textOf(all[name]);
    return command ? [`${name}: ${command}`] : [];
  });
}

function claimedScriptsOf(raw: Fields): string[] {
  const scripts = installScriptsOf(raw, Boolean(raw.gypfile));
  return scripts.length === 0 && raw.hasInstallScript ? ["install"] : scripts;
}

function bundledOf(raw: Fields): string[] {
  const bundled = raw.bundleDependencies ?? raw.bundledDependencies;
  return bundled === true
    ? Object.keys(fieldsOf(raw.dependencies))
    : distinct(listOf(bundled).map((name) => textOf(name)));
}

function allows(rule: unknown, platform: string): boolean {
  const entries = distinct(listOf(rule).map((entry) => textOf(entry)));
  const named = entries.filter((entry) => !entry.startsWith("!") && entry !== "any");
  return !entries.includes(`!${platform}`) && (named.length === 0 || named.includes(platform));
}

export function readManifest(raw: Fields, version: string, published: string | null): Manifest {
  const dist = fieldsOf(raw.dist);
  const peerNotes = Object.entries(fieldsOf(raw.peerDependenciesMeta));
  return {
    version,
    published,
    description: descriptionOf(raw.description),
    deprecated: raw.deprecated === true ? "No reason was given." : textOf(raw.deprecated, 1000),
    licenses: licensesOf(raw.license || raw.licenses || raw.licence),
    keywords: keywordsOf(raw.keywords),
    author: personOf(listOf(raw.author)[0]),
    contributors: distinct(listOf(raw.contributors).slice(0, MAX_PEOPLE).map(personOf)),
    repository: repositoryOf(raw.repository ?? raw.repositories),
    homepage: addressIn(listOf(raw.homepage)[0]),
    bugs: addressIn(listOf(raw.bugs)[0]),
    funding: distinct(listOf(raw.funding).slice(0, 10).map(addressIn)),
    engines: pairsOf(typeof raw.engines === "string" ? [raw.engines] : raw.engines),
    ...readEntryPoints(raw),
    installScripts: claimedScriptsOf(raw),
    provenance: Boolean(fieldsOf(dist.attestations).provenance),
    attestationsUrl: webAddressOf(fieldsOf(dist.attestations).url),
    provenanceLostSince: null,
    publisher: personOf(raw._npmUser),
    trustedPublisher: textOf(fieldsOf(fieldsOf(raw._npmUser).trustedPublisher).id, 100),
    dependencies: dependenciesOf(raw),
    bundled: bundledOf(raw),
    optionalPeers: peerNotes.filter(([, note]) => fieldsOf(note).optional).map(([name]) => name),
    fitsLinux: allows(raw.os, "linux") && allows(raw.cpu, "x64") && allows(raw.libc, "glibc"),
    hasShrinkwrap: raw._hasShrinkwrap === true,
    installFieldsOnly: Object.keys(raw).every((key) => raw[key] === undefined || INSTALL_FIELDS.has(key)),
    gitHead: /^[0-9a-f]{7,64}$/.exec(textOf(raw.gitHead) ?? "")?.[0] ?? null,
    tarball: textOf(dist.tarball, 2000),
    integrity: textOf(dist.integrity, 1000),
    shasum: textOf(dist.shasum),
    unpackedSize: countOf(dist.unpackedSize),
  };
}
