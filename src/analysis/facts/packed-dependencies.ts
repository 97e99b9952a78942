// The dependencies that a tarball settles itself: those in its node_modules, and those in its shrinkwrap.
import { readManifest } from "../../formats/manifest/manifest.ts";
import { type Fields, fieldsOf, textOf } from "../../model/loose.ts";
import type { BundledPackage, ShrinkwrappedPackage } from "../../model/package/file-facts.ts";
import { type Files, jsonIn } from "./package-folder.ts";

const PACKAGE_FOLDER = /^(?:node_modules\/(?:@[^/]+\/)?[^/.@][^/]*\/)+/;
const MOST_PACKAGES = 3000;
const DEEPEST = 32;

const locationOf = (folder: string): string[] =>
  `/${folder}`.replace(/\/$/, "").split("/node_modules/").slice(1);

const outermostFirst = <T extends { location: string[] }>(packages: T[]): T[] =>
  packages.sort((a, b) => a.location.length - b.location.length).slice(0, MOST_PACKAGES);

export function readBundled(files: Files): BundledPackage[] {
  const sizes = new Map<string, number>();
  for (const [path, size] of files.sizes) {
    const folder = PACKAGE_FOLDER.exec(path)?.[0];
    if (folder) sizes.set(folder, (sizes.get(folder) ?? 0) + size);
  }
  return outermostFirst(
    [...sizes].flatMap(([folder, bytes]) => {
      const raw = jsonIn(files, `${folder}package.json`);
      const [name, version] = [textOf(raw?.name), textOf(raw?.version)];
      if (!raw || !name || !version) return [];
      const { licenses, dependencies, optionalPeers } = readManifest(raw, version, null);
      const manifest = { version, licenses, dependencies: { ...dependencies, dev: [] }, optionalPeers };
      return [{ location: locationOf(folder), name, manifest, bytes }];
    }),
  );
}

function pinOf(location: string[], entry: Fields): ShrinkwrappedPackage[] {
  const [name, version, resolved] = [
    textOf(entry.name),
    textOf(entry.version, 500),
    textOf(entry.resolved, 500),
  ];
  if (location.length === 0 || !version || entry.inBundle || entry.bundled) return [];
  const spec =
    resolved && /^(?:git|file)/.test(resolved) ? resolved : name ? `npm:${name}@${version}` : version;
  return [{ location, spec }];
}

/** Lock file version 1 nests its entries. */
const nestedPins = (dependencies: unknown, above: string[]): ShrinkwrappedPackage[] =>
  Object.entries(above.length < DEEPEST ? fieldsOf(dependencies) : {}).flatMap(([name, entry]) => [
    ...pinOf([...above, name], fieldsOf(entry)),
    ...nestedPins(fieldsOf(entry).dependencies, [...above, name]),
  ]);

export function readShrinkwrap(files: Files): ShrinkwrappedPackage[] {
  const { packages, dependencies } = jsonIn(files, "npm-shrinkwrap.json") ?? {};
  if (!packages) return outermostFirst(nestedPins(dependencies, []));
  const entries = Object.entries(fieldsOf(packages)).filter(([path]) => path.startsWith("node_modules/"));
  return outermostFirst(entries.flatMap(([path, entry]) => pinOf(locationOf(path), fieldsOf(entry))));
}
