// Who may read, and who may change things.
import type { FastifyRequest } from "fastify";
import { isLoopback, type Settings } from "../../../config/settings.ts";
import { SettingError } from "../../../config/sources.ts";
import { Problem } from "../reply/problem.ts";

const PROXY_HEADERS = ["forwarded", "x-forwarded-for", "x-real-ip"];

declare module "fastify" {
  interface FastifyContextConfig {
    /** Reachable without the access token. */
    open?: boolean;
  }
}

const EXPOSURE_ADVICE = "Set PKGSTATS_ACCESS_TOKEN, or pass --allow-anonymous.";

/** It shows what credentials fetched, and nobody has said who else may see that. */
const needsLocalReader = ({ usesCredentials, accessToken, allowAnonymous }: Settings): boolean =>
  usesCredentials && !accessToken && !allowAnonymous;

export function refuseUnsafeExposure(settings: Settings): void {
  if (isLoopback(settings.host) || !needsLocalReader(settings)) return;
  throw new SettingError(
    `The registry is read with credentials, so anyone who can reach ${settings.host} would see its packages. ${EXPOSURE_ADVICE}`,
  );
}

const hostOf = ({ headers }: FastifyRequest): string =>
  (headers.host ?? "").replace(/:\d+$/, "").toLowerCase();

/** On loopback, a foreign Host means a web page that has pointed its own name at this machine. */
function hasRightHost({ host, publicUrl }: Settings, request: FastifyRequest): boolean {
  if (!isLoopback(host)) return true;
  const asked = hostOf(request);
  return isLoopback(asked) || asked === URL.parse(publicUrl ?? "")?.hostname;
}

/** A proxy may rewrite `Host` and add no header, so once one is declared no request can be told from its visitors'. */
const declaresProxy = ({ trustProxy, publicUrl }: Settings): boolean =>
  Boolean(trustProxy) || (Boolean(publicUrl) && !isLoopback(URL.parse(publicUrl ?? "")?.hostname ?? ""));

/** A proxy on this machine connects from loopback too, for visitors who may be anywhere. */
const isLocal = (settings: Settings, request: FastifyRequest): boolean =>
  isLoopback(settings.host) &&
  !declaresProxy(settings) &&
  isLoopback(hostOf(request)) &&
  !PROXY_HEADERS.some((name) => name in request.headers);

export function refusalToRead(settings: Settings, request: FastifyRequest): Problem | undefined {
  if (!hasRightHost(settings, request)) {
    return new Problem(
      403,
      "This server answers on localhost only. To serve another host name, set PKGSTATS_PUBLIC_URL.",
    );
  }
  if (needsLocalReader(settings) && !isLocal(settings, request) && !request.routeOptions.config.open) {
    return new Problem(
      403,
      `This server reads its registry with credentials, so it does not answer through a proxy. ${EXPOSURE_ADVICE}`,
    );
  }
  if (!settings.accessToken || request.routeOptions.config.open || request.role) return undefined;
  return new Problem(401, "This site needs its access token. Sign in, or send it as Authorization: Bearer.");
}

export const mayChange = (settings: Settings, request: FastifyRequest): boolean =>
  settings.adminToken ? request.role === "admin" : isLocal(settings, request);

export function refusalToChange(settings: Settings, request: FastifyRequest): Problem | undefined {
  if (mayChange(settings, request)) return undefined;
  if (!settings.adminToken)
    return new Problem(
      403,
      "Changes are switched off here. The operator can allow them with PKGSTATS_ADMIN_TOKEN.",
    );
  return new Problem(
    request.role ? 403 : 401,
    "Changes need the admin token. Sign in with it, or send it as Authorization: Bearer.",
  );
}

export function requireAdmin(settings: Settings, request: FastifyRequest): void {
  const refusal = refusalToChange(settings, request);
  if (refusal) throw refusal;
}

/** A path on this site, so that a `back` parameter cannot lead away from it. */
export const localPath = (path: string | undefined, fallback: string): string =>
  path && /^\/(?![/\\])[!-~]*$/.test(path) ? path : fallback;
