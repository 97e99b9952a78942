// Signing in with a token, and the sessions that come of it.
import { createHash, createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import type { Settings } from "../../config/settings.ts";
import { DAY_MS } from "../../model/day.ts";
import type { Context } from "../context.ts";

export const SESSION_MS = 30 * DAY_MS;

export type Role = "admin" | "reader";

const tokensOf = ({ adminToken, accessToken }: Settings): { role: Role; token: string }[] => [
  ...(adminToken ? [{ role: "admin" as const, token: adminToken }] : []),
  ...(accessToken ? [{ role: "reader" as const, token: accessToken }] : []),
];

// Hashes have one length, so the comparison's time tells nothing about either text.
const hash = (text: string): Buffer => createHash("sha256").update(text).digest();

const matching = (settings: Settings, given: string): { role: Role; token: string } | undefined =>
  tokensOf(settings).find(({ token }) => timingSafeEqual(hash(token), hash(given)));

export const roleOfToken = (settings: Settings, given: string): Role | null =>
  matching(settings, given)?.role ?? null;

/** What is stored. It gives away neither the cookie nor the token, and a new token ends the old one's sessions. */
const digestOf = (token: string, id: string): string =>
  createHmac("sha256", token).update(id).digest("base64url");

const digestsOf = (settings: Settings, id: string): string[] =>
  tokensOf(settings).map(({ token }) => digestOf(token, id));

/** The new session's id, or `null` for a wrong token. */
export async function startSession(ctx: Context, given: string): Promise<string | null> {
  const match = matching(ctx.settings, given);
  if (!match) return null;
  const id = randomBytes(32).toString("base64url");
  await ctx.store.sessions.add(digestOf(match.token, id), ctx.now() + SESSION_MS, ctx.now());
  return id;
}

export async function roleOfSession({ settings, store, now }: Context, id: string): Promise<Role | null> {
  const digests = digestsOf(settings, id);
  const found = digests.length > 0 ? await store.sessions.find(digests, now()) : null;
  return found === null ? null : (tokensOf(settings)[digests.indexOf(found)]?.role ?? null);
}

export const endSession = ({ settings, store }: Context, id: string): Promise<void> =>
  store.sessions.remove(digestsOf(settings, id));
