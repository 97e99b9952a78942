// Reads what the browser says about where a request comes from.
import type { FastifyRequest } from "fastify";

/** A request with neither header is not from a current browser, and is left to the token check. */
export function isCrossOrigin(request: FastifyRequest, trustedOrigins: ReadonlySet<string>): boolean {
  const { origin, "sec-fetch-site": site } = request.headers;
  if (origin && trustedOrigins.has(origin)) return false;
  if (site) return site !== "same-origin" && site !== "none";
  if (!origin) return false;
  // Before Fastify 5 there is no `host`, and `hostname` includes the port.
  const host = request.host ?? request.hostname;
  return !URL.canParse(origin) || new URL(origin).host !== host.toLowerCase();
}
