// Which package was probably meant, for a name one slip from a far more popular one. From the store alone.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { PackageName } from "../../model/package/names.ts";
import {
  downloadsToOutshine,
  type Lookalike,
  lookalikeAmong,
  namesNear,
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

/** A name that the catalogue lacks may be newer than it, so it is given at least this many downloads a month. */
const UNLISTED_MONTH = 1000;

const NO_CATALOGUE =
  "Lookalike names were checked only against packages counted here. To check against the whole registry, run pkgstats import npm:download-counts.";

export async function findLookalikes(ctx: Context, names: readonly PackageName[]): Promise<Lookalikes> {
  const { packages, lists, search } = ctx.store;
  const publicNames = [...new Set(names)].filter((name) => !isPrivate(ctx, name));
  const [entries, edition, highest] = await Promise.all([
    packages.entries(publicNames),
    importedEdition(ctx),
    lists.mostDownloads(),
  ]);
  const meant = new Map<PackageName, Lookalike>();
  for (const name of publicNames) {
    const entry = entries.get(name);
    const month = (entry && monthOf(entry)) ?? (edition && Math.max(edition.minDownloads, UNLISTED_MONTH));
    if (month === null || downloadsToOutshine(month) > highest) continue;
    const others = await search.downloadedAtLeast(namesNear(name), downloadsToOutshine(month));
    const lookalike = lookalikeAmong(name, month, others);
    if (lookalike) meant.set(name, lookalike);
    if (names.length > 1) await nextTurn();
  }
  return { meant, unchecked: edition ? null : NO_CATALOGUE };
}

export const findLookalike = async (ctx: Context, name: PackageName): Promise<Lookalike | null> =>
  (await findLookalikes(ctx, [name])).meant.get(name) ?? null;

function exactIn({ candidates, reading }: Drawn): IndexEntry | undefined {
  return candidates.get(exactNames([...candidates.keys()], reading.text)[0] ?? "")?.entry;
}

/** Where a query is the name of a lookalike, marks the package that was meant, so that it leads the results. */
export async function markMeant(
  ctx: Context,
  drawn: Drawn,
): Promise<{ name: PackageName; of: Lookalike } | null> {
  const exact = exactIn(drawn);
  const of = exact && (await findLookalike(ctx, exact.name));
  const entry = of && (await ctx.store.packages.entries([of.name])).get(of.name);
  if (!exact || !of || !entry) return null;
  drawn.candidates.set(of.name, { ...drawn.candidates.get(of.name), entry, meant: true });
  return { name: exact.name, of };
}

/** Like `markMeant`, but quick enough for every keystroke: it looks only among the candidates. */
export function markMeantAmongDrawn(ctx: Context, drawn: Drawn): void {
  const exact = exactIn(drawn);
  const month = exact && monthOf(exact);
  if (!exact || typeof month !== "number" || isPrivate(ctx, exact.name)) return;
  const others = [...drawn.candidates.values()].map(({ entry }) => ({
    name: entry.name,
    month: monthOf(entry) ?? 0,
  }));
  const candidate = drawn.candidates.get(lookalikeAmong(exact.name, month, others)?.name ?? "");
  if (candidate) candidate.meant = true;
}
