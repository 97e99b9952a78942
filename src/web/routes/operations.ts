// Assets, the health check and metrics.
import { TYPES } from "../http/headers.ts";
import type { GetRoute } from "../http/page.tsx";
import type { Metrics } from "../metrics.ts";
import type { Site } from "../site.ts";

const FOR_EVER = { "cache-control": "public, max-age=31536000, immutable" };

export function operationRoutes(get: GetRoute, { ctx, assets }: Site, metrics: Metrics): void {
  // The sign-in page needs these.
  for (const { path, type, body } of Object.values(assets)) {
    get(path, {}, () => ({ type, body, headers: FOR_EVER, reuse: "settled" }), { open: true });
  }
  get("/favicon.ico", {}, () => ({ redirect: assets["icon.svg"].path }));

  // Upstreams are left out on purpose: the site serves its store while they are down.
  get(
    "/healthz",
    {},
    async () => {
      const healthy = await ctx.store.lists.lastId().then(
        () => true,
        () => false,
      );
      return {
        status: healthy ? 200 : 503,
        type: TYPES.json,
        body: JSON.stringify({ status: healthy ? "ok" : "store unavailable" }),
        reuse: "personal",
      };
    },
    { open: true },
  );

  get("/metrics", {}, async () => ({ ...(await metrics.report(ctx)), reuse: "personal" }));
}
