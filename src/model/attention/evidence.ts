// What was read about a package. Evidence is stored; the rules derive verdicts from it each time it is shown.
import type { Day } from "../day.ts";
import type { VersionCounts } from "../downloads/adoption.ts";
import type { DailySeries } from "../downloads/daily-series.ts";
import type { CommitLog, IssueTracker } from "../package/activity.ts";
import type { Advisory } from "../package/advisory.ts";
import type { PackageName } from "../package/names.ts";
import { isPlaceholder, type LivePackage } from "../package/package.ts";
import type { Repository, RepositoryFacts } from "../package/repository.ts";
import type { DependencyCheck } from "../project/dependency-check.ts";
import type { Card } from "../search/summary.ts";

export type SetAside = "deprecated" | "archived" | "placeholder" | "unpublished" | "missing";

/**
 * `partial`: the source answered, but does not cover everything, such as a dependency from git.
 * `stale`: the source failed. What it said earlier still gives reasons, but clears none.
 */
export type Coverage = "complete" | "partial" | "stale";

/** A signal that was never read is absent, as is one that a later release of this program added. */
export interface Signal<T> {
  value: T;
  coverage: Coverage;
}

/** A release beside the one before it. `null` is what the registry does not say. */
export interface RecentRelease {
  version: string;
  published: string;
  previous: string | null;
  publisher: string | null;
  firstTimePublisher: boolean | null;
  lostProvenance: boolean;
  newInstallScripts: string[] | null;
}

/** A direct dependency that brings an advisory in. */
export interface Carrier {
  name: PackageName;
  version: string;
  /** Its nearest version that installs nothing affected. `null`: it has none. Absent: not worked out. */
  fixedIn?: string | null;
}

/** An advisory on one version in a fresh install. */
export interface Exposure {
  advisory: Advisory;
  name: PackageName;
  version: string;
  /** Empty for the package itself. */
  carriers: Carrier[];
}

/** An older line whose newest release is under an advisory. */
export interface UnfixedLine {
  /** `7.x`, or `0.4.x` below 1.0.0. */
  line: string;
  newest: string;
  advisories: Advisory[];
}

/** What the package's own record and its direct dependencies' say. */
export interface RegistryEvidence {
  version: string | null;
  setAside: SetAside | null;
  repository: Repository | null;
  hasOlderMajor: boolean;
  /** With `version`, tells whether a record holds a release that this has not seen. */
  versionCount?: number;
  /** When `version`, or any higher one, was last published. */
  lastPublished?: string | null;
  gitHead?: string | null;
  /** The release before `version`, when `version` promises to be compatible with it. */
  compatibleWith?: string | null;
  /** Whether installing it brings any other package. */
  hasDependencies?: boolean;
  fields?: Signal<Record<"description" | "license" | "repository", boolean>>;
  releases?: Signal<RecentRelease[]>;
  dependencies?: Signal<Pick<DependencyCheck, "package" | "version" | "latest" | "lag" | "deprecated">[]>;
  /** On the package and its direct dependencies. */
  advisories?: Signal<Exposure[]>;
  unfixedLines?: Signal<UnfixedLine[]>;
}

/** What a fresh install of `version` brings. */
export interface InstallEvidence {
  version: string;
  advisories: Signal<Exposure[]>;
}

export interface PackagingFault {
  id: string;
  /** `load`: the package cannot be loaded. `types`: its types are wrong. */
  affects: "load" | "types";
  text: string;
  fix: string | null;
}

/** What the files of `version` say. */
export interface CodeEvidence {
  version: string;
  packaging?: Signal<PackagingFault[]>;
  /** Against `RegistryEvidence.compatibleWith`. */
  breaks?: Signal<{ id: string; text: string }[]>;
}

/** Everything that a rule may look at. */
export interface Facts {
  card: Card;
  today: Day;
  registry: RegistryEvidence;
  install?: InstallEvidence;
  code?: CodeEvidence;
  /** Absent for a repository that was not read, or is private or gone. */
  repository?: RepositoryFacts;
  tracker?: IssueTracker;
  commits?: CommitLog;
  /** How many of the packages judged share its repository, and whether it is the most downloaded of them. */
  siblings: { count: number; isFirst: boolean };
  versionCounts?: VersionCounts;
  /** For each older line, the known dependents whose range holds them to it, most downloaded first. */
  dependents?: Record<string, PackageName[]>;
  /** The last year's daily counts. */
  series?: DailySeries;
  registryGrowth: number | null;
}

export const setAsideOf = ({ latest }: LivePackage): SetAside | null =>
  latest.deprecated ? "deprecated" : isPlaceholder(latest.version, latest.description) ? "placeholder" : null;

export const weakest = (...all: Coverage[]): Coverage =>
  all.includes("stale") ? "stale" : all.includes("partial") ? "partial" : "complete";
