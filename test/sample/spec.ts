// The short form in which a sample package is written down.
import type { PackageBuilder } from "../builders/package.ts";

/** `steady` follows the whole registry; `surging` and `falling` are about the last few months. */
export type Trend = "steady" | "growing" | "surging" | "fading" | "falling";

export interface Traits {
  /** Days since the first release, and since the last. */
  age?: number;
  idle?: number;
  trend?: Trend;
  spikeDaysAgo?: number;
  /** `name` takes the latest version; `name@range` says otherwise. */
  needs?: string[];
  modules?: "esm" | "cjs" | "dual";
  untyped?: boolean;
  provenance?: "kept" | "dropped";
  openIssues?: number;
  archived?: boolean;
  /** The repository that it shares with others, as `owner/name`. */
  monorepo?: string;
  /** No description, licence, keywords, repository or README. */
  bare?: boolean;
  /** The share of downloads on the newest major. */
  adoption?: number;
  readme?: string;
  manifest?: Record<string, unknown>;
  finish?: (builder: PackageBuilder) => void;
  /** How it differed until this week, so that the sample has changes and alerts to show. */
  earlier?: Traits;
}

export interface Spec extends Traits {
  name: string;
  version: string;
  /** Downloads on a recent weekday. Zero: never counted. */
  level: number;
  description: string;
  keywords: string[];
  maintainers: string[];
}

export type Row = [
  name: string,
  version: string,
  level: number,
  description: string,
  keywords: string,
  traits?: Traits,
];

export const ownedBy = (maintainers: string[], rows: Row[], shared: Traits = {}): Spec[] =>
  rows.map(([name, version, level, description, keywords, traits]) => ({
    name,
    version,
    level,
    description,
    keywords: keywords.split(" ").filter(Boolean),
    maintainers,
    ...shared,
    ...traits,
  }));
