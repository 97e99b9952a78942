// Brings everything about an account up to date, and notes when it last was.
import { createHash } from "node:crypto";
import { REASON_KINDS } from "../../model/attention/reasons.ts";
import type { AccountName, PackageName } from "../../model/package/names.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { ageOf, type Context } from "../context.ts";
import { writeBestEffort } from "../resources/background.ts";
import { attempt } from "../resources/failures.ts";
import { negativeCacheTtlMs } from "../resources/resource.ts";
import { defineDocument, readStored, writeStored } from "../resources/stored.ts";
import { snapshotAccount } from "./changes.ts";
import { judgeStored } from "./judgement.ts";
import { type AccountPackages, searchAccount } from "./list.ts";
import { fetchSignals, type SignalOptions } from "./signals.ts";

interface LastRefresh {
  /** Tells whether the list of names, or of rules, has changed since. */
  namesHash: string;
  failed: number;
}

const LAST_REFRESH = defineDocument({
  kind: jsonKind<LastRefresh>("account-refresh"),
  subject: (name: AccountName) => `@${name}`,
});

// A search gives 250 packages' descriptions and counts in one call, which pays only for long lists.
const WORTH_A_SEARCH = 30;

const hashOf = (names: readonly PackageName[]): string =>
  createHash("sha1").update([names, REASON_KINDS].join(" ")).digest("base64url");

export const refreshKey = (name: AccountName): string => `refresh @${name}`;

export interface RefreshState {
  /** `first`: these names have never been through a whole refresh by these rules. */
  state: "first" | "due" | "fresh";
  /** When the last one ended. */
  at: number | null;
}

export async function refreshState(
  ctx: Context,
  name: AccountName,
  list: AccountPackages,
): Promise<RefreshState> {
  const last = await readStored(ctx, LAST_REFRESH, name);
  if (last?.value.namesHash !== hashOf(list.names)) return { state: "first", at: last?.fetchedAt ?? null };
  const maxAge = last.value.failed > 0 ? negativeCacheTtlMs(ctx) : ctx.settings.refreshMs;
  return { state: ageOf(ctx, last.fetchedAt) >= maxAge ? "due" : "fresh", at: last.fetchedAt };
}

/** Returns how many packages could not be read in full. */
export async function refreshAccount(
  ctx: Context,
  name: AccountName,
  list: AccountPackages,
  options: Omit<SignalOptions, "listed">,
): Promise<number> {
  const unknown = list.names.length - (await ctx.store.packages.entries(list.names)).size;
  const worthSearching = unknown >= WORTH_A_SEARCH && list.complete && list.type !== "org";
  const listed = worthSearching
    ? attempt(ctx, `search @${name}`, () => searchAccount(ctx, name, `maintainer:${name}`)).then(
        (hits) => Array.isArray(hits) && hits.length > 0,
      )
    : undefined;
  const { length: failed } = await fetchSignals(ctx, list.names, { ...options, listed });
  if (ctx.stopping.aborted) return failed;
  const { packages } = await judgeStored(ctx, list.names);
  if (packages.length === 0 || packages.some(({ attention }) => attention))
    await writeBestEffort(ctx, snapshotAccount(ctx, name, packages));
  await writeStored(ctx, LAST_REFRESH, [[name, { namesHash: hashOf(list.names), failed }]]);
  return failed;
}
