// A made-up package, as the stand-ins hold it.
import semver from "semver";
import type { Day } from "../../src/model/day.ts";
import type { Activity } from "../stand-ins/github-activity.ts";
import type { ReleaseFixture } from "../stand-ins/github-releases.ts";

// biome-ignore lint/suspicious/noExplicitAny: manifests hold anything, malformed values included.
export type Fields = Record<string, any>;

/** A function is called only when the tarball is made. */
export type Content = string | Uint8Array | (() => string | Uint8Array);

export interface Release {
  version: string;
  published: string;
  manifest: Fields;
  /** By path under `root`. `null` leaves a file out, `package.json` too. */
  files: Record<string, Content | null>;
  root: string;
  /** Served in place of a tarball made from `files`. */
  bytes?: Content;
  provenance?: boolean | Partial<Build>;
  /** An account, or a service that has trusted publishing. */
  publisher?: { name: string } | { trusted: string };
}

/** What a provenance statement says of the build. */
export interface Build {
  repository: string;
  path: string;
  ref: string;
  commit: string;
}

export interface Advisory {
  id: number;
  url: string;
  title: string;
  severity: "info" | "low" | "moderate" | "high" | "critical";
  vulnerable_versions: string;
  cwe: string[];
  cvss: { score: number; vectorString: string | null };
}

export interface RepoFacts extends Activity {
  stars?: number;
  forks?: number;
  /** Pull requests included, as GitHub counts. */
  openIssues?: number;
  archived?: boolean;
  pushedAt?: string;
  /** Oldest first. */
  releases?: ReleaseFixture[];
  /** Seen only with a token. */
  private?: boolean;
  /** Answers 403, with requests left. */
  blocked?: boolean;
}

export type DailyCounts = (day: Day) => number;

export interface PackageFixture {
  name: string;
  /** In order of publication; never empty. */
  releases: Release[];
  latest: Release;
  tags: Record<string, string>;
  maintainers: string[];
  org?: string;
  unpublished?: string;
  hiddenFromSearch: boolean;
  /** Absent while the downloads service has never counted the package. */
  daily?: DailyCounts;
  /** Last week's downloads by version, given last week's total. */
  versionDownloads?: (week: number) => Record<string, number>;
  advisories: Advisory[];
  repo?: { slug: string; facts: RepoFacts };
  editPackument?: (packument: Fields) => Fields;
}

export const createdAt = (fixture: PackageFixture): string => fixture.releases[0].published;

export const modifiedAt = (fixture: PackageFixture): string =>
  fixture.unpublished ?? fixture.releases[fixture.releases.length - 1].published;

export const isPrerelease = (version: string): boolean => semver.prerelease(version, true) !== null;
