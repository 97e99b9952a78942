// A package's format, types, licence and install scripts, from its files alone.
import { installScriptsOf, readManifest } from "../../formats/manifest/manifest.ts";
import type { FileFacts } from "../../model/package/file-facts.ts";
import type { PackageFiles } from "../package-files.ts";
import { readTypes } from "./declarations.ts";
import { readLicenses } from "./licenses.ts";
import { readFormat } from "./module-format.ts";
import { type Files, jsonIn } from "./package-folder.ts";
import { readBundled, readShrinkwrap } from "./packed-dependencies.ts";

export function factsIn(version: string, files: Files): FileFacts {
  const json = jsonIn(files, "package.json");
  const raw = json ?? {};
  const manifest = readManifest(raw, version, null);
  const { description, keywords, author, contributors, repository, homepage, bugs, funding } = manifest;
  const { note: formatNote, ...format } = readFormat(files, raw);
  const { note: typesNote, types } = readTypes(files, raw);
  const { note: licenseNote, licenses } = readLicenses(files, manifest.licenses);
  return {
    ...format,
    types,
    licenses,
    installScripts: installScriptsOf(raw, files.sizes.has("binding.gyp") && raw.gypfile !== false),
    notes: {
      ...(formatNote && { format: formatNote }),
      ...(typesNote && { types: typesNote }),
      ...(licenseNote && { licenses: licenseNote }),
      ...(!json && { installScripts: "The tarball has no readable package.json." }),
    },
    described: json && { description, keywords, author, contributors, repository, homepage, bugs, funding },
    bundled: readBundled(files),
    shrinkwrapped: readShrinkwrap(files),
  };
}

export const factsOf = ({ version, files }: PackageFiles): FileFacts =>
  factsIn(version, {
    sizes: new Map([...files].map(([path, { length }]) => [path, length])),
    read: (path) => files.get(path),
  });
