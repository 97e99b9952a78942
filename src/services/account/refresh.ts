// Brings everything about an account up to date, and notes when it last was.
import { createHash } from "node:crypto";
import type { AccountName, PackageName } from "../../model/package/names.ts";
import { documentRow, jsonKind } from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";
import { writeBestEffort } from "../resources/background.ts";
import { attempt } from "../resources/failures.ts";
import { negativeCacheTtlMs } from "../resources/resource.ts";
import { snapshotAccount } from "./changes.ts";
import { judgeStored } from "./judgement.ts";
import { type AccountPackages, searchAccount } from "./list.ts";
import { fetchSignals } from "./signals.ts";

interface LastRefresh {
  /** Tells whether the list of names has changed since. */
  namesHash: string;
  failed: number;
}

const LAST_REFRESH = jsonKind<LastRefresh>("account-refresh");

// A search gives 250 packages' descriptions and counts in one call, which pays only for long lists.
const WORTH_A_SEARCH = 30;

const hashOf = (names: readonly PackageName[]): string =>
  createHash("sha1").update(names.join()).digest("base64url");

export const refreshKey = (name: AccountName): string => `refresh @${name}`;

/** `first`: these names have never been through a whole refresh. */
export async function refreshState(
  ctx: Context,
  name: AccountName,
  list: AccountPackages,
): Promise<"first" | "due" | "fresh"> {
  const last = await ctx.store.documents.get({ kind: LAST_REFRESH, subject: `@${name}` });
  if (last?.value.namesHash !== hashOf(list.names)) return "first";
  return ctx.now() - last.fetchedAt >=
    (last.value.failed > 0 ? negativeCacheTtlMs(ctx) : ctx.settings.refreshMs)
    ? "due"
    : "fresh";
}

/** Returns how many packages could not be read in full. */
export async function refreshAccount(
  ctx: Context,
  name: AccountName,
  list: AccountPackages,
): Promise<number> {
  const unknown = list.names.length - (await ctx.store.packages.entries(list.names)).size;
  const worthSearching = unknown >= WORTH_A_SEARCH && list.complete && list.type !== "org";
  const listed = worthSearching
    ? attempt(ctx, `search @${name}`, () => searchAccount(ctx, name, `maintainer:${name}`)).then(
        (hits) => Array.isArray(hits) && hits.length > 0,
      )
    : undefined;
  const { length: failed } = await fetchSignals(ctx, list.names, listed);
  if (ctx.stopping.aborted) return failed;
  const { packages } = await judgeStored(ctx, list.names);
  if (packages.some(({ attention }) => attention))
    await writeBestEffort(ctx, snapshotAccount(ctx, name, packages));
  const note = { namesHash: hashOf(list.names), failed };
  await writeBestEffort(
    ctx,
    ctx.store.documents.put([documentRow({ kind: LAST_REFRESH, subject: `@${name}` }, note, ctx.now())]),
  );
  return failed;
}
