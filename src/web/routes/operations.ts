// Assets, the health check and metrics.
import { orAfter } from "../../runtime/waiting.ts";
import type { Context } from "../../services/context.ts";
import type { GetRoute } from "../http/page.tsx";
import { TYPES } from "../http/reply/headers.ts";
import type { Metrics } from "../metrics.ts";
import type { Site } from "../site.ts";

const FOR_EVER = { "cache-control": "public, max-age=31536000, immutable" };
const HEALTH_WAIT_MS = 2000;

async function healthOf({ store: { db, lists } }: Context): Promise<string> {
  const reading = lists.lastId().then(() => true);
  const answers = await orAfter(reading, HEALTH_WAIT_MS, false).catch(() => false);
  if (db.isDamaged?.()) return "store damaged";
  return answers ? "ok" : "store unavailable";
}

export function operationRoutes(get: GetRoute, { ctx, assets }: Site, metrics: Metrics): void {
  // The sign-in page needs these.
  for (const { path, type, body } of Object.values(assets)) {
    get(path, {}, () => ({ type, body, headers: FOR_EVER }), { open: true });
  }
  get("/favicon.ico", {}, () => ({ redirect: assets["icon.svg"].path }));

  // Upstreams are left out on purpose: the site serves its store while they are down.
  get(
    "/healthz",
    {},
    async () => {
      const status = await healthOf(ctx);
      return {
        status: status === "ok" ? 200 : 503,
        type: TYPES.json,
        body: JSON.stringify({ status }),
        cachePolicy: "personal",
      };
    },
    { open: true },
  );

  get("/metrics", {}, async () => ({ ...(await metrics.report(ctx)), cachePolicy: "personal" }));
}
