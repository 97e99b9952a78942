// What every analysis is given: packages as files in memory. An analysis has no disk, network or store.

export interface PackageFiles {
  name: string;
  version: string;
  /** By path from the package's root, such as `package.json` or `lib/index.js`. */
  files: ReadonlyMap<string, Uint8Array>;
}

export type LoadedDependency =
  | { status: "found"; package: PackageFiles }
  /** `cause` is a sentence. The result must list what it could not check because of this. */
  | { status: "absent"; cause: string };

/**
 * Gives the package that an entry of `dependencies` installs; `spec` may be a range, a tag or an `npm:` alias. As npm
 * does, it reuses a version that this analysis has already loaded if that satisfies the range.
 */
export type LoadDependency = (name: string, spec: string) => Promise<LoadedDependency>;

export interface AnalysisInput<Options> {
  /** One package, or the old and the new version for a comparison. */
  packages: [PackageFiles, ...PackageFiles[]];
  options: Options;
  loadDependency: LoadDependency;
}
