// What a version costs on disk, and across versions.
import type { Release } from "../package/package.ts";
import { formatBytes } from "../text/format.ts";

export interface InstallSize {
  /** `null` when no package's size is known. */
  bytes: number | null;
  /** The package itself included. */
  packages: number;
  /** Some dependency could not be resolved or weighed. */
  lowerBound: boolean;
}

export interface MeasuredVersion {
  version: string;
  /** `null` for a version that does not bundle. */
  minified: number | null;
  gzipped: number | null;
  install: InstallSize;
}

export const formatInstallSize = ({ bytes, lowerBound }: InstallSize): string =>
  bytes === null ? "unknown" : `${lowerBound ? "≥ " : ""}${formatBytes(bytes)}`;

const MAX_SUGGESTED = 5;

/** The stable release before `current`, and the newest of each major. `releases` come highest first. */
export function versionsToMeasure(releases: readonly Release[], current: string): string[] {
  const stable = releases
    .map(({ version }) => version)
    .filter((version) => version === current || !version.includes("-"));
  const lineOf = (version = ""): string | undefined => /^(?:0\.)?\d+/.exec(version)?.[0];
  return stable
    .filter(
      (version, at) =>
        version !== current && (stable[at - 1] === current || lineOf(stable[at - 1]) !== lineOf(version)),
    )
    .slice(0, MAX_SUGGESTED);
}
