// Packages that do the same job as one, and what the e18e community would replace it with.
import { isPackageName, type PackageName } from "../../model/package/names.ts";
import type { LivePackage } from "../../model/package/package.ts";
import { blankEntry, withRecord } from "../../model/search/index-entry.ts";
import { knownJobOf } from "../../model/search/known-jobs.ts";
import { sortedBy } from "../../model/search/options.ts";
import { type Summary, toSummary } from "../../model/search/summary.ts";
import { recordingReads } from "../../runtime/reads.ts";
import type { Context } from "../context.ts";
import { type Replacement, replacementFor, replacementPackagesOf } from "../package/replacements.ts";
import type { Deadline } from "../resources/deadline.ts";
import { defineDerived } from "../resources/derived.ts";
import { entriesNamed } from "./cards.ts";
import { describeEntries } from "./describe.ts";
import { findAlternatives } from "./find-alternatives.ts";

const SHOWN = 5;

export interface Alternative extends Summary {
  /** `e18e`: that community's replacement for it. `known`: from our list of jobs. `alike`: by its own description. */
  source: "e18e" | "known" | "alike";
}

export interface Alternatives {
  /** In words, for a well-known package. */
  job: string | null;
  results: Alternative[];
  replacement: Replacement | null;
  /** Descriptions are still on their way. */
  loading: boolean;
}

const alikeTo = defineDerived<PackageName[]>({ max: 2000 });

/** Held for some minutes, or until an import. Any write at all might change them, but must not end a cached page. */
async function namesAlike(ctx: Context, record: LivePackage): Promise<PackageName[]> {
  const { name, latest } = record;
  return alikeTo(ctx, name, async () => {
    const [entry = blankEntry(name)] = await entriesNamed(ctx, [name]);
    const subject = withRecord(entry, record, ctx.now());
    const found = await recordingReads(undefined, () => findAlternatives(ctx, subject, latest.dependencies));
    return found.slice(0, SHOWN).map((each) => each.name);
  });
}

export async function loadAlternatives(
  ctx: Context,
  record: LivePackage,
  deadline: Deadline | null,
): Promise<Alternatives> {
  const known = knownJobOf(record.name);
  const [replacement, replacing, sameJob] = await Promise.all([
    replacementFor(record.name),
    replacementPackagesOf(record.name),
    entriesNamed(ctx, known?.others.filter(isPackageName) ?? []),
  ]);
  const others =
    sameJob.length > 0
      ? sortedBy("downloads", sameJob)
      : await entriesNamed(ctx, await namesAlike(ctx, record));
  const recommended = await ctx.store.packages.entries(replacing);
  const chosen = [
    ...replacing.map((name) => recommended.get(name) ?? blankEntry(name)),
    ...others.filter(({ name }) => !replacing.includes(name)),
  ].filter(({ deprecated, placeholder }) => !deprecated && !placeholder);
  // One that the index lacks may not be on this registry, and nobody has asked for it.
  const indexed = chosen
    .slice(0, SHOWN)
    .filter(({ name }) => recommended.has(name) || !replacing.includes(name));
  const { entries, pending } = await describeEntries(ctx, indexed, deadline);
  const results = chosen.slice(0, SHOWN).map(
    (entry): Alternative => ({
      ...toSummary(entries.find(({ name }) => name === entry.name) ?? entry),
      source: replacing.includes(entry.name) ? "e18e" : sameJob.length > 0 ? "known" : "alike",
    }),
  );
  return { job: known?.job ?? null, results, replacement, loading: pending };
}
