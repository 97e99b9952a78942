// The Fastify app: guards first, then the cache, then every group of routes.

import Fastify, { type FastifyInstance } from "fastify";
import { quote } from "../model/input-error.ts";
import type { Context } from "../services/context.ts";
import { createViews } from "../services/resources/views.ts";
import { registerApi } from "./api/api.ts";
import type { Assets } from "./assets.ts";
import { refusalToRead, refuseUnsafeExposure } from "./http/guards/access.ts";
import { limitEachClient } from "./http/guards/rate-limit.ts";
import { authenticateRequests } from "./http/guards/session.ts";
import { limitUploads } from "./http/guards/uploads.ts";
import { getRoutes } from "./http/page.tsx";
import { sendError } from "./http/reply/errors.tsx";
import { Problem } from "./http/reply/problem.ts";
import { createResponder } from "./http/reply/respond.ts";
import { runInRequestScope, withRequestUrgency } from "./http/request/scope.ts";
import { validatorCompiler } from "./http/request/validation.ts";
import type { Metrics } from "./metrics.ts";
import { accountRoutes } from "./pages/account/routes.tsx";
import { compareRoutes } from "./pages/compare/routes.tsx";
import { homeRoutes } from "./pages/discovery/home-routes.tsx";
import { searchRoutes } from "./pages/discovery/search-routes.tsx";
import { packageRoutes } from "./pages/package/routes.tsx";
import { reviewRoutes } from "./pages/review/routes.tsx";
import { agentRoutes } from "./routes/agents.ts";
import { badgeRoutes } from "./routes/badges.ts";
import { crawlerRoutes } from "./routes/crawlers.ts";
import { feedRoutes } from "./routes/feeds.ts";
import { formRoutes } from "./routes/forms.ts";
import { imageRoutes } from "./routes/images.ts";
import { operationRoutes } from "./routes/operations.ts";
import { redirectRoutes } from "./routes/redirects.ts";
import { socialRoutes } from "./routes/social.ts";
import type { Site } from "./site.ts";

const PAGE_ROUTES = [
  homeRoutes,
  searchRoutes,
  packageRoutes,
  accountRoutes,
  compareRoutes,
  reviewRoutes,
  redirectRoutes,
  badgeRoutes,
  imageRoutes,
  feedRoutes,
  socialRoutes,
  crawlerRoutes,
];

/** Browsers and chat programs encode the marks that start our paths. */
const decodePathPrefix = (url: string): string => url.replace(/^\/(?:%40|%7E|pkg%3A)/i, decodeURIComponent);

export function listeningUrl(app: FastifyInstance, { settings }: Context): string {
  const address = app.server.address();
  const host = /^(0\.0\.0\.0|::)$/.test(settings.host)
    ? "localhost"
    : settings.host.replace(/^[^[]*:.*/, "[$&]");
  return `http://${host}:${typeof address === "object" && address ? address.port : settings.port}`;
}

export async function buildApp(
  ctx: Context,
  { assets, metrics }: { assets: Assets; metrics: Metrics },
): Promise<FastifyInstance> {
  const { settings } = ctx;
  refuseUnsafeExposure(settings);
  const app: FastifyInstance = Fastify({
    trustProxy: settings.trustProxy ?? false,
    forceCloseConnections: "idle",
    requestTimeout: 60_000,
    rewriteUrl: ({ url = "/" }) => decodePathPrefix(url),
    frameworkErrors: (_error, request, reply) =>
      void sendError(site, new Problem(400, "The address is not valid."), request, reply),
    schemaController: {
      // Answers are built in their public shape already, and are sent as bytes.
      compilersFactory: {
        buildValidator: () => validatorCompiler,
        buildSerializer: () => () => JSON.stringify,
      } as never,
    },
  });
  let { publicUrl } = settings;
  const site: Site = {
    ctx: withRequestUrgency(ctx),
    assets,
    views: createViews(ctx),
    respond: createResponder(ctx),
    absolute(path) {
      publicUrl ??= listeningUrl(app, ctx);
      return publicUrl + path;
    },
  };

  app.decorateRequest("scope", null);
  if (settings.rateLimit) await limitEachClient(app, settings.rateLimit);
  authenticateRequests(app, ctx);
  app.addHook("onRequest", (request, reply, next) => {
    const refusal = refusalToRead(settings, request);
    if (refusal || !site.respond.sendCached(request, reply)) next(refusal);
  });
  limitUploads(app);
  app.addHook("preHandler", (_request, reply, next) => runInRequestScope(ctx, reply, next));
  app.addHook("onResponse", (request, reply, next) => {
    metrics.request(request.routeOptions.url ?? "unknown", reply.statusCode, reply.elapsedTime / 1000);
    next();
  });
  app.addHook("onClose", async () => site.views.flush());
  app.setErrorHandler((error, request, reply) => sendError(site, error, request, reply));
  app.setNotFoundHandler(({ url }) => {
    const path = url.split("?")[0] ?? "";
    throw new Problem(404, `There is no page at ${quote(path)}.`, { suggestion: path.slice(1) });
  });

  await registerApi(app, site);
  const get = getRoutes(app, site);
  for (const routes of PAGE_ROUTES) routes(get, site);
  operationRoutes(get, site, metrics);
  await app.register(agentRoutes, { site });
  await app.register(formRoutes, { site });
  return app;
}
