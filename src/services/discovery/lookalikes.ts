// Which package was probably meant, for a name one slip from a far more popular one. From the store alone.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { PackageName } from "../../model/package/names.ts";
import {
  downloadsToOutshine,
  type Lookalike,
  lookalikeAmong,
  namesNear,
  UNLISTED_MONTH,
} from "../../model/search/lookalike.ts";
import { exactNames } from "../../model/search/name-likeness.ts";
import { type IndexEntry, monthOf } from "../../model/search/summary.ts";
import { type Context, isPrivate } from "../context.ts";
import type { Drawn } from "./candidates.ts";
import { importedEdition } from "./catalogue-state.ts";

export interface Lookalikes {
  /** For each name that is a lookalike, the package that was probably meant. */
  meant: Map<PackageName, Lookalike>;
  /** Why the check is incomplete, as a sentence. `null` when every name was checked against the whole registry. */
  unchecked: string | null;
}

const NO_CATALOGUE =
  "Lookalike names were checked only against packages counted here. To check against the whole registry, run pkgstats import npm:download-counts.";

/** `month` is `null` where it is not known. Such a name is judged only against the whole registry. */
export async function findLookalike(
  ctx: Context,
  name: PackageName,
  month: number | null,
): Promise<Lookalike | null> {
  if (isPrivate(ctx, name)) return null;
  const edition = month === null ? await importedEdition(ctx) : null;
  const atMost = month ?? (edition && Math.max(edition.minDownloads, UNLISTED_MONTH));
  if (atMost === null) return null;
  const least = downloadsToOutshine(atMost);
  if (least > (await ctx.store.lists.mostDownloads())) return null;
  return lookalikeAmong(name, atMost, await ctx.store.search.downloadedAtLeast(namesNear(name), least));
}

export async function findLookalikes(ctx: Context, names: readonly PackageName[]): Promise<Lookalikes> {
  const entries = await ctx.store.packages.entries(names);
  const meant = new Map<PackageName, Lookalike>();
  for (const name of new Set(names)) {
    const lookalike = await findLookalike(ctx, name, entries.get(name)?.downloads?.month ?? null);
    if (lookalike) meant.set(name, lookalike);
    await nextTurn();
  }
  return { meant, unchecked: (await importedEdition(ctx)) ? null : NO_CATALOGUE };
}

function exactIn({ candidates, reading }: Drawn): IndexEntry | undefined {
  return candidates.get(exactNames([...candidates.keys()], reading.text)[0] ?? "")?.entry;
}

/** Where a query is the name of a lookalike, marks the package that was meant, so that it leads the results. */
export async function markMeant(
  ctx: Context,
  drawn: Drawn,
): Promise<{ name: PackageName; of: Lookalike } | null> {
  const exact = exactIn(drawn);
  const of = exact && (await findLookalike(ctx, exact.name, monthOf(exact)));
  const entry = of && (await ctx.store.packages.entries([of.name])).get(of.name);
  if (!exact || !of || !entry) return null;
  drawn.candidates.set(of.name, { ...drawn.candidates.get(of.name), entry, meant: true });
  return { name: exact.name, of };
}

/** Like `markMeant`, but quick enough for every keystroke: for a counted name, it looks only among the candidates. */
export async function markMeantAmongDrawn(ctx: Context, drawn: Drawn): Promise<void> {
  const exact = exactIn(drawn);
  if (!exact || isPrivate(ctx, exact.name)) return;
  const month = monthOf(exact);
  if (month === null) return void (await markMeant(ctx, drawn));
  const others = [...drawn.candidates.values()].map(({ entry }) => ({
    name: entry.name,
    month: monthOf(entry) ?? 0,
  }));
  const candidate = drawn.candidates.get(lookalikeAmong(exact.name, month, others)?.name ?? "");
  if (candidate) candidate.meant = true;
}
