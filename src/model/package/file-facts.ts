// What a version's own files say, which outranks what its registry claims.
import type { Manifest, ModuleFormat } from "./package.ts";

/** What a package is for. Only `code` has a module format. */
export const SHAPES = ["code", "types", "command", "binary", "data", "empty", "unknown"] as const;
export type Shape = (typeof SHAPES)[number];

export type FactName = "format" | "types" | "licenses" | "installScripts";

/** A sentence for each fact that needs one: a catch, a claim that the files contradict, or why it is not settled. */
export type FactNotes = Partial<Record<FactName, string>>;

/** A package in the tarball's own node_modules. */
export interface BundledPackage {
  /** Folder names, from the outermost node_modules in. */
  location: string[];
  name: string;
  manifest: Pick<Manifest, "version" | "licenses" | "dependencies" | "optionalPeers">;
  bytes: number;
}

/** An entry of `npm-shrinkwrap.json`. `spec` is an exact version, an alias of one, or an address. */
export interface ShrinkwrappedPackage {
  location: string[];
  spec: string;
}

/** What a registry of install fields leaves out. */
export type Description = Pick<
  Manifest,
  "description" | "keywords" | "author" | "contributors" | "repository" | "homepage" | "bugs" | "funding"
>;

export interface FileFacts {
  shape: Shape;
  format: ModuleFormat | null;
  /** Whether TypeScript finds declarations for the main entry. */
  types: boolean;
  licenses: string[];
  installScripts: string[];
  notes: FactNotes;
  /** `null` when the tarball has no readable package.json. */
  described: Description | null;
  bundled: BundledPackage[];
  shrinkwrapped: ShrinkwrappedPackage[];
}

// Stand-ins for a script that a registry knows of but does not spell out.
const IMPLIED_SCRIPTS = ["install", "install: node-gyp rebuild"];

/** The manifest, corrected by the files. */
export function withFileFacts(manifest: Manifest, facts: FileFacts): Manifest {
  // npm runs the registry's scripts on a fresh install, and the tarball's from a lock file, so both count.
  const claimed = manifest.installScripts.filter((script) => !IMPLIED_SCRIPTS.includes(script));
  return {
    ...manifest,
    ...(manifest.installFieldsOnly && facts.described),
    format: facts.format,
    declaresTypes: facts.types,
    licenses: facts.licenses.length > 0 ? facts.licenses : manifest.licenses,
    installScripts: [...new Set([...facts.installScripts, ...claimed])],
    installFieldsOnly: false,
  };
}

const FORMAT_WORDS = { esm: "ESM", commonjs: "CommonJS", dual: "ESM and CommonJS" };
const SHAPE_WORDS = {
  types: "Types only",
  command: "Command only",
  binary: "Native binary",
  data: "Data only",
  empty: "No code",
};

/** `null` when it is not settled. Without a `shape`, `format` is the manifest's claim. */
export function formatInWords(format: ModuleFormat | null, shape: Shape | null): string | null {
  if (format) return FORMAT_WORDS[format];
  return shape === "unknown" || shape === "code" ? null : SHAPE_WORDS[shape ?? "types"];
}
