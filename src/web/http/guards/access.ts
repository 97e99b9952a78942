// Who may read, and who may change things.
import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import { parse, serialize } from "cookie";
import type { FastifyRequest } from "fastify";
import { isLoopback, type Settings } from "../../../config/settings.ts";
import { SettingError } from "../../../config/sources.ts";
import { Problem } from "../reply/problem.ts";

const COOKIE = "pkgstats_access";
const COOKIE_SECONDS = 30 * 86_400;
const PROXY_HEADERS = ["forwarded", "x-forwarded-for", "x-real-ip"];

type Role = "admin" | "reader";

declare module "fastify" {
  interface FastifyContextConfig {
    /** Reachable without the access token. */
    open?: boolean;
  }
}

const EXPOSURE_ADVICE = "Set PKGSTATS_ACCESS_TOKEN, or pass --allow-anonymous.";

/** It shows what credentials fetched, and nobody has said who else may see that. */
const isForOwnerAlone = ({ usesCredentials, accessToken, allowAnonymous }: Settings): boolean =>
  usesCredentials && !accessToken && !allowAnonymous;

export function refuseUnsafeExposure(settings: Settings): void {
  if (isLoopback(settings.host) || !isForOwnerAlone(settings)) return;
  throw new SettingError(
    `The registry is read with credentials, so anyone who can reach ${settings.host} would see its packages. ${EXPOSURE_ADVICE}`,
  );
}

// Digests have one length, so the comparison's time tells nothing about either text.
const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
const same = (a: string, b: string): boolean => timingSafeEqual(digest(a), digest(b));

/** What the cookie holds, so that the token itself is never kept in a browser. */
const proofOf = (token: string): string => createHmac("sha256", token).update(COOKIE).digest("base64url");

function roleBy({ adminToken, accessToken }: Settings, matches: (token: string) => boolean): Role | null {
  if (adminToken && matches(adminToken)) return "admin";
  return accessToken && matches(accessToken) ? "reader" : null;
}

function roleOf(settings: Settings, { headers }: FastifyRequest): Role | null {
  const bearer = /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
  if (bearer) return roleBy(settings, (token) => same(bearer, token));
  const proof = parse(headers.cookie ?? "")[COOKIE];
  return proof ? roleBy(settings, (token) => same(proof, proofOf(token))) : null;
}

const cookie = (request: FastifyRequest, settings: Settings, value: string, maxAge: number): string =>
  serialize(COOKIE, value, {
    path: "/",
    httpOnly: true,
    sameSite: "lax",
    maxAge,
    secure: request.protocol === "https" || settings.publicUrl?.startsWith("https:"),
  });

/** The Set-Cookie value for a right token, or `null`. */
export const signIn = (request: FastifyRequest, settings: Settings, given: string): string | null =>
  roleBy(settings, (token) => same(given, token)) &&
  cookie(request, settings, proofOf(given), COOKIE_SECONDS);

export const signOut = (request: FastifyRequest, settings: Settings): string =>
  cookie(request, settings, "", 0);

const hostOf = ({ headers }: FastifyRequest): string =>
  (headers.host ?? "").replace(/:\d+$/, "").toLowerCase();

/** On loopback, a foreign Host means a web page that has pointed its own name at this machine. */
function hasRightHost({ host, publicUrl }: Settings, request: FastifyRequest): boolean {
  if (!isLoopback(host)) return true;
  const asked = hostOf(request);
  return isLoopback(asked) || asked === URL.parse(publicUrl ?? "")?.hostname;
}

/** A proxy on this machine connects from loopback too, for visitors who may be anywhere. */
const isLocal = ({ host }: Settings, request: FastifyRequest): boolean =>
  isLoopback(host) && isLoopback(hostOf(request)) && !PROXY_HEADERS.some((name) => name in request.headers);

export function refusalToRead(settings: Settings, request: FastifyRequest): Problem | undefined {
  if (!hasRightHost(settings, request)) {
    return new Problem(
      403,
      "This server answers on localhost only. To serve another host name, set PKGSTATS_PUBLIC_URL.",
    );
  }
  if (isForOwnerAlone(settings) && !isLocal(settings, request) && !request.routeOptions.config.open) {
    return new Problem(
      403,
      `This server reads its registry with credentials, so it does not answer through a proxy. ${EXPOSURE_ADVICE}`,
    );
  }
  if (!settings.accessToken || request.routeOptions.config.open || roleOf(settings, request))
    return undefined;
  return new Problem(401, "This site needs its access token. Sign in, or send it as Authorization: Bearer.");
}

export function refusalToChange(settings: Settings, request: FastifyRequest): Problem | undefined {
  if (!settings.adminToken) {
    return isLocal(settings, request)
      ? undefined
      : new Problem(403, "Changes are switched off here. Set PKGSTATS_ADMIN_TOKEN to allow them.");
  }
  const role = roleOf(settings, request);
  return role === "admin"
    ? undefined
    : new Problem(
        role ? 403 : 401,
        "Changes need the admin token. Sign in with it, or send it as Authorization: Bearer.",
      );
}

export const mayChange = (settings: Settings, request: FastifyRequest): boolean =>
  settings.adminToken ? roleOf(settings, request) === "admin" : isLocal(settings, request);

export function requireAdmin(settings: Settings, request: FastifyRequest): void {
  const refusal = refusalToChange(settings, request);
  if (refusal) throw refusal;
}

/** A path on this site, so that a `back` parameter cannot lead away from it. */
export const localPath = (path: string | undefined, fallback: string): string =>
  path && /^\/(?![/\\])[!-~]*$/.test(path) ? path : fallback;
