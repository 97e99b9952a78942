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
  /** Given only where `latest` is a prerelease. */
  highestStable?: string;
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

export const placeholderText = (version: string): string =>
  version === "0.0.0-stage"
    ? "The name is held for a first release that is not public yet."
    : "npm holds this name, usually because it removed a malicious package. If a project of yours depends on it, find out why.";
