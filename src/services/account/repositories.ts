// The repositories of many packages. Without a token, GitHub answers for only the first sixty in an hour.

import pMap from "p-map";
import type { Health } from "../../model/attention/judge.ts";
import type { PackageName } from "../../model/package/names.ts";
import { githubSlug } from "../../model/package/repository.ts";
import { type Context, isPrivate } from "../context.ts";
import { loadRepository } from "../package/repository.ts";
import { defineMemo } from "../resources/memo.ts";
import { storedHealth } from "./health.ts";

const REFUSING = "GitHub is refusing";
const LONGEST_REFUSAL_MS = 3_600_000;

const refusals = defineMemo<true>({ ttlMs: LONGEST_REFUSAL_MS });

/** `null` when GitHub is not asked about the package. */
export const slugToAsk = (ctx: Context, name: PackageName, health: Health | undefined): string | null =>
  ctx.upstreams.github && !isPrivate(ctx, name) ? githubSlug(health?.repository ?? null) : null;

/** While it is, a repository that is not stored is unchecked, and no longer loading. */
export const githubIsRefusing = (ctx: Context): boolean => refusals(ctx).has(REFUSING);

/** In the order given, until GitHub limits us or is down: then the result is false. */
export async function fetchRepositories(ctx: Context, names: readonly PackageName[]): Promise<boolean> {
  const health = await storedHealth(ctx, names);
  const asked = names.filter((name) => slugToAsk(ctx, name, health.get(name)));
  let refused = false;
  await pMap(
    asked,
    async (name) => {
      if (refused) return;
      const lookup = await loadRepository(ctx, name, health.get(name)?.repository ?? null);
      if (lookup.status !== "unavailable" || !lookup.retryAfterMs) return;
      refused = true;
      refusals(ctx).set(REFUSING, true, {
        ttl: Math.min(Math.ceil(lookup.retryAfterMs), LONGEST_REFUSAL_MS),
      });
    },
    { concurrency: 4 },
  );
  return !refused;
}
