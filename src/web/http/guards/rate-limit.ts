import type { FastifyInstance } from "fastify";
import { Problem } from "../reply/problem.ts";

/** Counts every request but health checks and assets, cached or not. */
export async function limitEachClient(app: FastifyInstance, perMinute: number): Promise<void> {
  await app.register(import("@fastify/rate-limit"), { global: false });
  const check = app.createRateLimit({ max: perMinute, timeWindow: 60_000, cache: 50_000 } as Parameters<
    typeof app.createRateLimit
  >[0]);
  app.addHook("onRequest", async (request) => {
    // By route, so that an address which merely looks like one is no way to try tokens unhindered.
    const route = request.routeOptions.url;
    if (route === "/healthz" || route?.startsWith("/assets/")) return;
    const limit = await check(request);
    if (limit.isAllowed || !limit.isExceeded) return;
    throw new Problem(429, `You have made over ${perMinute} requests in a minute. Try again shortly.`, {
      retryAfterMs: limit.ttl,
    });
  });
}
