// The packages that Pkg Stats is built on: its direct dependencies.

import pMap from "p-map";
import { isPackageName, type PackageName } from "../../model/package/names.ts";
import { blankEntry } from "../../model/search/index-entry.ts";
import type { Card } from "../../model/search/summary.ts";
import { cleanDescription } from "../../model/text/text.ts";
import { listLibraries } from "../../runtime/libraries.ts";
import type { Context } from "../context.ts";
import { toCards } from "../downloads/cards.ts";
import { loadPackage } from "../package/record.ts";
import { runInBackground } from "../resources/background.ts";
import type { Deadline } from "../resources/deadline.ts";
import { defineMemo } from "../resources/memo.ts";

const started = defineMemo<true>({ ttlMs: 600_000 });

export interface Credit {
  name: PackageName;
  version: string | null;
  description: string | null;
  license: string | null;
}

const LOADING = "load credits";
/** Those of them that a visitor is likeliest to know. */
const EXAMPLES = ["fastify", "semver", "commander", "preact"];
const FEW_PACKAGES = 20;

let credits: Credit[] | undefined;

export function listCredits(): Credit[] {
  credits ??= listLibraries().flatMap(({ name, version, description = "", license = null }) =>
    isPackageName(name) ? [{ name, version, description: cleanDescription(description), license }] : [],
  );
  return credits;
}

/** A few cards for a store that holds little else. They show what is installed until the registry has answered. */
export async function loadCreditCards(
  ctx: Context,
  deadline: Deadline,
): Promise<{ cards: Card[]; loading: boolean }> {
  const all = listCredits().filter(({ name }) => EXAMPLES.includes(name));
  if ((await ctx.store.lists.lastId()) > FEW_PACKAGES) return { cards: [], loading: false };
  const entries = await ctx.store.packages.entries(all.map(({ name }) => name));
  const unmet = all.filter(({ name }) => !entries.has(name));
  if (unmet.length > 0 && !started(ctx).has(LOADING)) {
    started(ctx).set(LOADING, true);
    runInBackground(ctx, LOADING, (inner) =>
      pMap(unmet, ({ name }) => loadPackage(inner, name), { concurrency: 4 }),
    );
  }
  const shown = all.map(
    ({ name, version, description }) => entries.get(name) ?? { ...blankEntry(name), version, description },
  );
  return { cards: await toCards(ctx, shown, deadline), loading: ctx.flights.has(LOADING) };
}
