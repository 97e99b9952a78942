// The two places that advisories come from, and when each may be asked.
import type { NotFound } from "../../model/lookup.ts";
import { type Advisory, advisoriesOn } from "../../model/package/advisory.ts";
import type { PackageName } from "../../model/package/names.ts";
import { registryOf } from "../../model/package/registries.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { OSV_BATCH_SIZE } from "../../upstream/osv.ts";
import type { Context } from "../context.ts";
import { attempt } from "../resources/failures.ts";
import { defineMemo } from "../resources/memo.ts";
import { type DocumentType, defineDocument } from "../resources/stored.ts";

export interface Pinned {
  name: PackageName;
  version: string;
}

export interface Checked {
  version: string;
  at: number;
  advisories: Advisory[];
}

export interface AdvisorySource {
  document: DocumentType<PackageName, Checked[]>;
  batchSize: number;
  /** One request holds only names with the same address. */
  addressOf(ctx: Context, name: PackageName): string;
  /** The key under which a failure to ask that address is remembered. */
  attemptOf(address: string): string;
  refusal(ctx: Context, name: PackageName): NotFound | null;
  /** One list for each pin, in their order. */
  ask(ctx: Context, address: string, pins: readonly Pinned[]): Promise<Advisory[][] | NotFound>;
}

const withoutAudit = defineMemo<true>({ ttlMs: 600_000 });

export const NO_ADVISORIES: NotFound = { status: "off", cause: "This registry has no advisories." };

const documentNamed = (kind: string): AdvisorySource["document"] =>
  defineDocument({ kind: jsonKind<Checked[]>(kind), subject: (name: PackageName) => name });

export const AUDIT_ROUTE: AdvisorySource = {
  document: documentNamed("advisories"),
  batchSize: 500,
  addressOf: ({ settings }, name) => registryOf(settings.registries, name),
  attemptOf: (registry) => `advisories ${registry}`,
  refusal: (ctx, name) => (withoutAudit(ctx).has(AUDIT_ROUTE.addressOf(ctx, name)) ? NO_ADVISORIES : null),
  async ask(ctx, registry, pins) {
    const versions = new Map<PackageName, string[]>();
    for (const { name, version } of pins)
      if (!versions.get(name)?.push(version)) versions.set(name, [version]);
    const reply = await attempt(ctx, AUDIT_ROUTE.attemptOf(registry), () =>
      ctx.upstreams.advisories(registry, versions, ctx.urgency),
    );
    if (reply === null) withoutAudit(ctx).set(registry, true);
    if (!(reply instanceof Map)) return reply ?? NO_ADVISORIES;
    return pins.map(({ name, version }) => advisoriesOn(version, reply.get(name) ?? []));
  },
};

export const OSV: AdvisorySource = {
  document: documentNamed("osv"),
  batchSize: OSV_BATCH_SIZE,
  addressOf: () => "osv",
  attemptOf: (address) => address,
  refusal: () => null,
  ask: (ctx, address, pins) =>
    attempt(ctx, address, async () => (await ctx.upstreams.osv?.(pins, ctx.urgency)) ?? NO_ADVISORIES),
};
