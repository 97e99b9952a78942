// A package as the rest of the program sees it, whatever shape its registry sent.
import type { DependencyKind } from "./dependency.ts";
import type { PackageName } from "./names.ts";
import type { Repository } from "./repository.ts";

export type ModuleFormat = "esm" | "commonjs" | "dual";

/** Who published a version. Documents stored by format 1 lack both fields, which means unknown. */
export interface Publication {
  /** `null` where the registry does not say. Under trusted publishing it is the service's name, not an account. */
  publisher?: string | null;
  /** The service that published it by trusted publishing, such as `github`. */
  trustedPublisher?: string | null;
}

/** One version of a package, as its registry describes it. An optional field that is absent is unknown. */
export interface Manifest extends Publication {
  version: string;
  published: string | null;
  description: string | null;
  /** The author's message. */
  deprecated: string | null;
  licenses: string[];
  keywords: string[];
  author: string | null;
  contributors: string[];
  repository: Repository | null;
  homepage: string | null;
  bugs: string | null;
  funding: string[];
  engines: [name: string, range: string][];
  /** `null` for a package of types alone. */
  format: ModuleFormat | null;
  declaresTypes: boolean;
  /** Where it declares no types: the files that it is entered by, as the manifest spells them. */
  entryFiles: string[];
  installScripts: string[];
  provenance: boolean;
  /** Where the registry serves its attestations. */
  attestationsUrl?: string | null;
  /** The last earlier release that had provenance, when this one has none. */
  provenanceLostSince: string | null;
  dependencies: Record<DependencyKind, [name: string, spec: string][]>;
  /** Dependencies that ship inside the tarball. */
  bundled: string[];
  /** Peers that npm does not install. */
  optionalPeers: string[];
  /** Whether its `os`, `cpu` and `libc` allow Linux on x64 with glibc, for which install sizes are given. */
  fitsLinux: boolean;
  /** Whether the tarball holds an `npm-shrinkwrap.json`, which pins everything below it. */
  hasShrinkwrap?: boolean;
  /** The registry gave only what an install needs, so an empty licence, format or script list says nothing. */
  installFieldsOnly?: boolean;
  gitHead: string | null;
  tarball: string | null;
  integrity: string | null;
  shasum: string | null;
  unpackedSize: number | null;
}

/** A line of the versions list, from the manifest's claims. An optional field that is absent is unknown. */
export interface Release
  extends Publication,
    Partial<Pick<Manifest, "licenses" | "format" | "engines" | "installScripts">> {
  version: string;
  published: string | null;
  deprecated: string | null;
  unpackedSize: number | null;
  provenance: boolean;
}

/** Manifests are kept in groups of this many, in the order of the releases. Part of the store's format. */
export const MANIFEST_CHUNK_SIZE = 50;

export type Tags = [tag: string, version: string][];

export interface LivePackage {
  state: "live";
  name: PackageName;
  latest: Manifest;
  /** When the name was first published, where the registry says. */
  created: string | null;
  maintainers: string[];
  tags: Tags;
  versionCount: number;
  /** Whether a stable release of a lower major than `latest` exists. */
  hasOlderMajor: boolean;
}

export interface UnpublishedPackage {
  state: "unpublished";
  name: PackageName;
  unpublished: string | null;
}

export type PackageRecord = LivePackage | UnpublishedPackage;

export type TypesSource = "bundled" | "definitely-typed" | "none";

/** Names that npm holds or stages, with no real code behind them. */
export const isPlaceholder = (version: string | null, description: string | null): boolean =>
  version === "0.0.0-stage" ||
  /^0\.0\.\d+-security/.test(version ?? "") ||
  description?.toLowerCase() === "security holding package";

function declarationsFor(entry: string): string[] {
  const [, stem = "", kind = ""] = /^(?:\.?\/)?(.*?)(?:\.([cm]?)js|\/)?$/.exec(entry) ?? [];
  return [`${stem}.d.${kind}ts`, `${stem}/index.d.ts`];
}

/** Without a `types` field, TypeScript looks beside the entry file, and for `index.d.ts`. */
export function shipsTypes({ entryFiles }: Manifest, paths: readonly string[]): boolean {
  const wanted = new Set(["index.d.ts", ...entryFiles.flatMap(declarationsFor)]);
  return paths.some((path) => wanted.has(path));
}

const DECLARATIONS = /\.d\.[cm]?ts$/;
const RUNNABLE = /\.(?:[cm]?[jt]sx?|node|wasm)$/;

/** A manifest with `types` and no `main` may still have an `index.js`, so only the files can tell. */
export const holdsOnlyDeclarations = (paths: readonly string[]): boolean =>
  paths.some((path) => DECLARATIONS.test(path)) &&
  paths.every((path) => DECLARATIONS.test(path) || !RUNNABLE.test(path));
