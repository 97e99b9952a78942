// What may be named in a post: only what the default registry serves to anyone.

import { createLocalPacer, type Pacer } from "../../model/pacer.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { LivePackage } from "../../model/package/package.ts";
import { hasCredentials, registryOf } from "../../model/package/registries.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { createUpstreams } from "../../upstream/upstreams.ts";
import { type Context, isPrivate, isPrivateScope } from "../context.ts";
import { defineMemo } from "../resources/memo.ts";

// Everything else in npm's configuration is left behind, client certificates included.
const CONNECTION_OPTIONS = ["proxy", "httpsProxy", "noProxy", "strictSSL", "localAddress", "ca"];
const REFUSAL_HOLDS_MS = 3_600_000;

const refused = defineMemo<true>({ ttlMs: REFUSAL_HOLDS_MS });
const pacers = defineMemo<Pacer>({ ttlMs: REFUSAL_HOLDS_MS });

export const isOnDefaultRegistry = (ctx: Context, name: string): boolean =>
  !isPrivate(ctx, name) && registryOf(ctx.settings.registries, name) === ctx.settings.registries.main;

export const namesPrivateScope = (ctx: Context, text: string): boolean =>
  [...text.matchAll(/@([\w.~-]*\w)/g)].some(([, scope = null]) => isPrivateScope(ctx, scope));

/** Whether our own requests to the default registry may see more than a stranger's. */
export const signsIn = ({ settings: { registries } }: Context): boolean =>
  hasCredentials(registries, registries.main) || Boolean(registries.options.cert);

async function fetchAsStranger(ctx: Context, name: PackageName): Promise<LivePackage | null> {
  const { main, options } = ctx.settings.registries;
  const connection = Object.fromEntries(CONNECTION_OPTIONS.map((key) => [key, options[key]]));
  const stranger = createUpstreams(
    { ...ctx.settings, registries: { main, scoped: new Map(), options: connection } },
    {
      pacer: ctx.store.db.pacer ?? pacerOf(ctx),
      meter: ctx.meter,
      log: ctx.log,
      pool: ctx.pool,
      privacy: ctx.privacy,
    },
  );
  try {
    const reply = await stranger.packuments.fetch(name, null, ctx.urgency);
    const record = reply.status === "found" ? reply.packument.record : null;
    return record?.state === "live" ? record : null;
  } catch (error) {
    if (error instanceof UpstreamError && error.failure === "denied") return null;
    throw error;
  } finally {
    stranger.close();
  }
}

function pacerOf(ctx: Context): Pacer {
  const pacer = pacers(ctx).get("anonymous") ?? createLocalPacer();
  pacers(ctx).set("anonymous", pacer);
  return pacer;
}

/** The package as the default registry serves it without credentials, if it does. Throws if it cannot be asked. */
export async function anonymousRecord(ctx: Context, name: PackageName): Promise<LivePackage | null> {
  if (!isOnDefaultRegistry(ctx, name) || refused(ctx).has(name)) return null;
  const record = await fetchAsStranger(ctx, name);
  if (!record) refused(ctx).set(name, true);
  return record;
}

export const isPublic = async (ctx: Context, name: PackageName): Promise<boolean> =>
  signsIn(ctx) ? (await anonymousRecord(ctx, name)) !== null : isOnDefaultRegistry(ctx, name);
