// Every version of a package, from its abbreviated packument.

import type { Lookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { ReleaseIndex } from "../../model/project/release-index.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import type { Context } from "../context.ts";
import { defineResource, load, negativeCacheTtlMs } from "../resources/resource.ts";

interface Wanted {
  name: PackageName;
  /** A stored index that lacks one of these may be older than that release. */
  versions: readonly string[];
}

const RELEASE_INDEX = defineResource<Wanted, ReleaseIndex & { etag: string | null }>({
  kind: jsonKind("release-index"),
  upstream: "registry",
  subject: ({ name }) => name,
  maxAgeMs: (ctx, index, { versions }) =>
    index && versions.every((wanted) => index.releases.some(({ version }) => version === wanted))
      ? ctx.settings.refreshMs
      : negativeCacheTtlMs(ctx),
  async fetch(ctx, { name }, old) {
    const reply = await ctx.upstreams.packuments.fetchIndex(name, old?.value?.etag ?? null, ctx.urgency);
    if (reply.status === "unchanged") return old?.value ?? null;
    if (reply.status === "missing" && reply.isWebPage && old?.value)
      throw new UpstreamError("bad-reply", "A web page came in place of the registry's answer.");
    return reply.status === "found" ? { ...reply.packument, etag: reply.etag } : null;
  },
});

export const loadReleaseIndex = (
  ctx: Context,
  name: PackageName,
  versions: readonly string[] = [],
): Promise<Lookup<ReleaseIndex>> => load(ctx, RELEASE_INDEX, { name, versions });
