// The review of a version change. It is put together on each request from stored parts, since advisories and ages move.
import { anyPending, causeOf, foundValue, type Lookup, mapLookup, PENDING } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { ApiChange } from "../../model/review/api-changes.ts";
import type { FileChanges } from "../../model/review/file-change.ts";
import { judgeChange, type RuleJudgement } from "../../model/review/judge.ts";
import type { ReleaseNotes } from "../../model/review/release-notes.ts";
import {
  BEHAVIOUR_UNCHECKED,
  DEPENDENCIES_UNCHECKED,
  type Verdict,
  verdictOf,
} from "../../model/review/review.ts";
import { dependenciesOnlyIn, type Newcomer } from "../../model/review/version-change.ts";
import type { Context } from "../context.ts";
import { loadReleases } from "../package/record.ts";
import { type Deadline, NO_DEADLINE } from "../resources/deadline.ts";
import { loadBothAdvisories, loadBothCapabilities, loadInterfaceChange, resultOf } from "./evidence.ts";
import { loadFileChanges } from "./files.ts";
import { loadNewcomers } from "./newcomers.ts";
import { loadReleaseNotes } from "./notes.ts";
import { loadPair, type VersionPair } from "./pair.ts";

const MOST_NEWCOMERS = 100;

export interface Review extends RuleJudgement {
  name: PackageName;
  from: string;
  to: string;
  pair: VersionPair;
  verdict: Verdict;
  /** Whether declarations were compared, and not only names. */
  typed: boolean;
  apiChanges: ApiChange[];
  files: Lookup<FileChanges>;
  /** `null` unless they were asked for. */
  notes: Lookup<ReleaseNotes> | null;
  /** Whether a part that the verdict rests on missed the deadline. */
  pending: boolean;
  /** Why the tarballs could not be had, as in an outage. A limit is no such failure. */
  failure: Lookup<never> | null;
}

export interface ReviewOptions {
  deadline?: Deadline;
  /** GitHub allows few requests, so a review of many packages leaves the notes out. */
  withNotes?: boolean;
}

async function newcomersOf(
  ctx: Context,
  { from, to }: VersionPair,
  deadline: Deadline,
): Promise<Map<string, Lookup<Newcomer>>> {
  const added = dependenciesOnlyIn(to.manifest, from.manifest).flatMap(({ name, package: target, range }) =>
    target && !to.manifest.bundled.includes(name) ? { alias: name, name: target, wanted: range } : [],
  );
  const loaded = await deadline.or(loadNewcomers(ctx, added.slice(0, MOST_NEWCOMERS)), null);
  const pastLimit = {
    status: "unavailable",
    cause: `The limit is ${MOST_NEWCOMERS} new dependencies.`,
  } as const;
  return new Map(added.map(({ alias }, index) => [alias, loaded ? (loaded[index] ?? pastLimit) : PENDING]));
}

const gapsOf = (what: string, lookup: Lookup<{ unchecked: string[] }> | null): string[] =>
  !lookup ? [] : lookup.status === "found" ? lookup.value.unchecked : [`${what} ${causeOf(lookup)}`];

export async function reviewPair(
  ctx: Context,
  pair: VersionPair,
  { deadline = NO_DEADLINE, withNotes = true }: ReviewOptions = {},
): Promise<Review> {
  const [compared, change, capabilities, advisories, releases, newcomers, notes] = await Promise.all([
    deadline.lookup(loadFileChanges(ctx, pair)),
    loadInterfaceChange(ctx, pair, deadline),
    deadline.lookup(loadBothCapabilities(ctx, pair)),
    deadline.lookup(loadBothAdvisories(ctx, pair)),
    loadReleases(ctx, pair.to.record),
    newcomersOf(ctx, pair, deadline),
    withNotes ? deadline.lookup(loadReleaseNotes(ctx, pair)) : null,
  ]);
  const files = resultOf(compared);
  const judged = judgeChange({
    ...change,
    releases: foundValue(releases) ?? [],
    files,
    capabilities,
    advisories,
    newcomers,
    now: ctx.now(),
    cooldownDays: ctx.settings.cooldownDays,
  });
  const api = foundValue(change.api);
  const typed =
    api !== null && Object.values(api.sources).every((source) => source !== null && source !== "inferred");
  const versions = { from: change.from.version, to: change.to.version };
  const { prod, optional } = change.to.dependencies;
  return {
    name: pair.to.record.name,
    ...versions,
    ...judged,
    unchecked: [
      ...judged.unchecked,
      ...gapsOf("The files were not compared.", files),
      ...gapsOf("The release notes were not read.", notes),
      ...(prod.length + optional.length > 0 ? [DEPENDENCIES_UNCHECKED] : []),
      BEHAVIOUR_UNCHECKED,
    ],
    pair,
    verdict: verdictOf({ ...versions, ...judged, typed }),
    typed,
    apiChanges: api?.changes ?? [],
    files,
    notes,
    pending: anyPending(change.api, change.facts, capabilities, advisories, ...newcomers.values()),
    failure: compared.status === "unavailable" ? compared : null,
  };
}

/** `from` and `to` are as for `loadPair`. Without the tarballs there is no review. */
export async function loadReview(
  ctx: Context,
  name: PackageName,
  from: string | null,
  to: string | null,
): Promise<Lookup<Review>> {
  const pair = await loadPair(ctx, name, from, to);
  if (pair.status !== "found") return pair;
  const review = await reviewPair(ctx, pair.value);
  return review.failure ?? mapLookup(pair, () => review);
}
