// Finds out who a request is from: by its bearer token, or by its session cookie.
import { parse, serialize } from "cookie";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Context } from "../../../services/context.ts";
import {
  endSession,
  type Role,
  roleOfSession,
  roleOfToken,
  SESSION_MS,
  startSession,
} from "../../../services/operations/sessions.ts";

const COOKIE = "pkgstats_access";

declare module "fastify" {
  interface FastifyRequest {
    role: Role | null;
  }
}

const sessionOf = ({ headers }: FastifyRequest): string | undefined => parse(headers.cookie ?? "")[COOKIE];

/** Must come before any hook that reads `request.role`. */
export function authenticateRequests(app: FastifyInstance, ctx: Context): void {
  const { accessToken, adminToken } = ctx.settings;
  app.decorateRequest("role", null);
  if (!accessToken && !adminToken) return;
  app.addHook("onRequest", async (request) => {
    const bearer = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1];
    const id = sessionOf(request);
    if (bearer) request.role = roleOfToken(ctx.settings, bearer);
    else if (id && !request.url.startsWith("/assets/")) request.role = await roleOfSession(ctx, id);
  });
  if (!accessToken) return;
  // Back shows what a browser has stored without asking, even when it is marked no-cache.
  app.addHook("onSend", (request, reply, _payload, next) => {
    if (request.role && sessionOf(request)) reply.header("cache-control", "private, no-store");
    next();
  });
}

const cookie = ({ settings }: Context, request: FastifyRequest, value: string, maxAge: number): string =>
  serialize(COOKIE, value, {
    path: "/",
    httpOnly: true,
    sameSite: "lax",
    maxAge,
    secure: request.protocol === "https" || settings.publicUrl?.startsWith("https:"),
  });

/** Gives the Set-Cookie value. */
export async function signOut(ctx: Context, request: FastifyRequest): Promise<string> {
  const id = sessionOf(request);
  if (id && request.role) await endSession(ctx, id);
  return cookie(ctx, request, "", 0);
}

/** Gives the Set-Cookie value for a right token, or `null`. An earlier session of this browser ends. */
export async function signIn(ctx: Context, request: FastifyRequest, token: string): Promise<string | null> {
  const id = await startSession(ctx, token);
  if (!id) return null;
  await signOut(ctx, request);
  return cookie(ctx, request, id, SESSION_MS / 1000);
}
