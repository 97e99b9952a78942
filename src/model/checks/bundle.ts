// What a version adds to a browser's bundle.
import { InputError, quote } from "../input-error.ts";
import { listInWords } from "../text/text.ts";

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

const MAX_PICKED = 200;

export const isWholePackage = ({ entry, exports }: BundleOptions): boolean =>
  entry === "." && exports.length === 0;

/** `entry` may be written `server` or `./server`, and `exports` are apart by commas. */
export function parseBundleOptions(given: { entry?: string; exports?: string }): BundleOptions {
  const subpath = (given.entry ?? "").trim().replace(/^\.?\/|^\.$/, "");
  if (subpath.split("/").includes("..") || /\p{Cc}/u.test(subpath))
    throw new InputError(`${quote(subpath)} is not an entry point. Write a subpath, such as ./server.`);
  const exports = [...new Set((given.exports ?? "").split(/[\s,]+/).filter(Boolean))].sort();
  if (exports.length > MAX_PICKED)
    throw new InputError(`At most ${MAX_PICKED} exports can be picked. Pick none for all.`);
  return { entry: subpath ? `./${subpath}` : ".", exports };
}

export const noBundle = (failure: string): BundleSize => ({
  minified: null,
  gzipped: null,
  packages: [],
  externals: [],
  nodeBuiltins: [],
  failure,
  entries: [],
  exports: [],
});

/** Why code that bundles may still not run in a browser. */
export const browserObstacle = ({ nodeBuiltins }: Pick<BundleSize, "nodeBuiltins">): string | null =>
  nodeBuiltins.length > 0
    ? `It imports Node's ${listInWords(nodeBuiltins, 6)}, which a browser does not have. The size leaves ${nodeBuiltins.length > 1 ? "them" : "that"} out.`
    : null;
