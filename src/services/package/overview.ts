// A version with its facts and its last year of downloads: what leads a package's page and a row of a comparison.
import type { DailySeries } from "../../model/downloads/daily-series.ts";
import { LAST_YEAR } from "../../model/downloads/period.ts";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import type { PackageSpec } from "../../model/package/names.ts";
import { blankEntry, figuresOf } from "../../model/search/index-entry.ts";
import { type Lookalike, UNLISTED_MONTH } from "../../model/search/lookalike.ts";
import { type Card, monthOf } from "../../model/search/summary.ts";
import type { Context } from "../context.ts";
import { findLookalike } from "../discovery/lookalikes.ts";
import { loadSeries, prepareCounts } from "../downloads/series.ts";
import type { Deadline } from "../resources/deadline.ts";
import { type Facts, factsPending, loadFacts } from "./facts.ts";
import { corrected } from "./file-facts.ts";
import { loadVersion, type PackageVersion } from "./record.ts";

export interface Overview extends PackageVersion {
  summary: Card;
  series: Lookup<DailySeries>;
  facts: Facts;
  /** The package that was probably meant, where this one's name is a slip of it. */
  lookalikeOf: Lookalike | null;
}

/** Without counts of our own, a figure from a catalogue or a search stands, as it does on a card. */
export async function summaryOf(
  ctx: Context,
  { record, manifest }: PackageVersion,
  series: Lookup<DailySeries>,
): Promise<Card> {
  const { name } = record;
  const counts = foundValue(series);
  const { downloads, growth, sparkline } = counts?.counts.length
    ? figuresOf(counts)
    : ((await ctx.store.packages.entries([name])).get(name) ?? blankEntry(name));
  const { version, description, published } = manifest;
  const state =
    series.status === "found" ? "counted" : series.status === "missing" ? "uncounted" : series.status;
  return {
    name,
    version,
    description,
    published,
    deprecated: manifest.deprecated !== null,
    downloads,
    growth,
    sparkline,
    counts: state,
  };
}

/** Loads a version. A wait for the registry also brings the calendar that its counts will need. */
export function loadVersionToDescribe(ctx: Context, spec: PackageSpec): Promise<Lookup<PackageVersion>> {
  prepareCounts(ctx);
  return loadVersion(ctx, spec);
}

/** With a `treeDeadline`, its dependencies are resolved and audited too. */
export async function describeVersion(
  ctx: Context,
  version: PackageVersion,
  deadline: Deadline,
  given?: Promise<Lookup<DailySeries>>,
  treeDeadline?: Deadline,
): Promise<Overview> {
  const [series, facts] = await Promise.all([
    deadline.lookup(given ?? loadSeries(ctx, version.record.name, LAST_YEAR)),
    loadFacts(ctx, version, deadline, treeDeadline),
  ]);
  const claimed = foundValue(facts.contents)?.onlyTypes
    ? { ...version.manifest, format: null }
    : version.manifest;
  const described = { ...version, manifest: corrected(claimed, facts.files) };
  const summary = await summaryOf(ctx, described, series);
  // One that the downloads service does not know is new, or has never been downloaded.
  const month = monthOf(summary) ?? (series.status === "missing" ? UNLISTED_MONTH : null);
  return { ...described, summary, series, facts, lookalikeOf: await findLookalike(ctx, summary.name, month) };
}

/** `series` replaces the package's own request for its last year, where several share one. */
export async function loadOverview(
  ctx: Context,
  spec: PackageSpec,
  deadline: Deadline,
  series?: Promise<Lookup<DailySeries>>,
  treeDeadline?: Deadline,
): Promise<Lookup<Overview>> {
  const version = await deadline.lookup(loadVersionToDescribe(ctx, spec));
  return version.status === "found"
    ? { ...version, value: await describeVersion(ctx, version.value, deadline, series, treeDeadline) }
    : version;
}

export const overviewPending = ({ series, facts }: Overview): boolean =>
  series.status === "pending" || factsPending(facts);
