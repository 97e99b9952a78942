// Every version of a package, from its abbreviated packument.

import { setImmediate as nextTurn } from "node:timers/promises";
import type { Lookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { ReleaseIndex } from "../../model/project/release-index.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import type { Context } from "../context.ts";
import { defineMemo } from "../resources/memo.ts";
import { defineResource, load, negativeCacheTtlMs, type Resource } from "../resources/resource.ts";
import { writeStored } from "../resources/stored.ts";

interface Wanted {
  name: PackageName;
  /** A stored index that lacks one of these may be older than that release. */
  versions: readonly string[];
}

type StoredIndex = (ReleaseIndex & { etag: string | null }) | null;

async function fetchIndex(ctx: Context, name: PackageName, old: StoredIndex): Promise<StoredIndex> {
  const reply = await ctx.upstreams.packuments.fetchIndex(name, old?.etag ?? null, ctx.urgency);
  if (reply.status === "unchanged") return old;
  if (reply.status === "missing" && reply.isWebPage && old)
    throw new UpstreamError("bad-reply", "A web page came in place of the registry's answer.");
  return reply.status === "found" ? { ...reply.packument, etag: reply.etag } : null;
}

const batches = defineMemo<{ entries: [Wanted, StoredIndex][]; written: Promise<void> }>({
  ttlMs: 60_000,
  max: 1,
});

/** A project brings a thousand of these, so those that arrive in one turn of the event loop share a transaction. */
function writeInBatch(ctx: Context, entry: [Wanted, StoredIndex]): Promise<void> {
  let batch = batches(ctx).get("open");
  if (!batch) {
    const entries: (typeof entry)[] = [];
    const written = nextTurn().then(() => {
      batches(ctx).delete("open");
      return writeStored(ctx, RELEASE_INDEX, entries);
    });
    batch = { entries, written };
    batches(ctx).set("open", batch);
  }
  batch.entries.push(entry);
  return batch.written;
}

const RELEASE_INDEX: Resource<Wanted, NonNullable<StoredIndex>> = defineResource({
  kind: jsonKind("release-index"),
  upstream: "registry",
  subject: ({ name }) => name,
  maxAgeMs: (ctx, index, { versions }) =>
    index && versions.every((wanted) => index.releases.some(({ version }) => version === wanted))
      ? ctx.settings.refreshMs
      : negativeCacheTtlMs(ctx),
  storesItself: true,
  async fetch(ctx, wanted, old) {
    const index = await fetchIndex(ctx, wanted.name, old?.value ?? null);
    await writeInBatch(ctx, [wanted, index]);
    return index;
  },
});

export const loadReleaseIndex = (
  ctx: Context,
  name: PackageName,
  versions: readonly string[] = [],
): Promise<Lookup<ReleaseIndex>> => load(ctx, RELEASE_INDEX, { name, versions });
