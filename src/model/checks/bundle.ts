// What a version adds to a browser's bundle.

export interface BundleOptions {
  /** `.` or a subpath such as `./server`. */
  entry: string;
  /** Sorted. Empty for every export. */
  exports: string[];
}

export interface BundleSize {
  /** Bytes. `null` when there is a `failure`. */
  minified: number | null;
  gzipped: number | null;
  /** Each package's minified bytes, largest first. */
  packages: { name: string; version: string; bytes: number }[];
  /** Peers and Node's built-ins that the bundle imports and does not hold. */
  externals: string[];
  /** The built-ins among them for which the package names no browser replacement. */
  nodeBuiltins: string[];
  /** Why there is no bundle, in a sentence. */
  failure: string | null;
  /** The package's entry points, without patterns. */
  entries: string[];
  /** What the bundle exports. Empty for CommonJS, from which a bundler cannot pick. */
  exports: string[];
}

export const WHOLE_PACKAGE: BundleOptions = { entry: ".", exports: [] };
