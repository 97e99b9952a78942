// Wires the guard into a Fastify scope.
import type {
  FastifyContextConfig,
  FastifyInstance,
  FastifyPluginAsync,
  FastifyReply,
  FastifyRequest,
} from "fastify";
import fastifyPlugin from "fastify-plugin";
import { CookiePairs } from "./cookie-pair.ts";
import { Guard } from "./guard.ts";
import { type CsrfPluginOptions, readOptions, refuseOption } from "./options.ts";

declare module "fastify" {
  interface FastifyInstance {
    /** The token to put in a form or a page. Issues the cookies if the request has no valid pair. */
    csrfToken(request: FastifyRequest, reply: FastifyReply): string;
    /** Present with `validateOnRequest: false`. Throws at once on failure, so it guards even when not awaited. */
    validateCsrf(request: FastifyRequest, reply: FastifyReply): Promise<void>;
  }
  interface FastifyContextConfig {
    /** `false` leaves this route out of the CSRF hook: no check and no cookies. */
    csrf?: boolean;
  }
}

/** Where Fastify 3 and early 4 keep a route's config. */
type OlderRequest = { context?: { config?: FastifyContextConfig } };

function optsOut(request: FastifyRequest): boolean {
  const config = request.routeOptions?.config ?? (request as OlderRequest).context?.config;
  return config?.csrf === false;
}

function guardEveryRoute(fastify: FastifyInstance, guard: Guard, readsBody: boolean): void {
  const awaitingBody = new WeakSet<FastifyRequest>();
  fastify.addHook("onRoute", ({ config, url }) => {
    if (typeof (config?.csrf ?? true) !== "boolean")
      refuseOption("config.csrf", `of ${url} must be a boolean`);
  });
  fastify.addHook("onRequest", async (request, reply) => {
    if (!optsOut(request) && guard.checkHeaders(request, reply) === "needs-body") awaitingBody.add(request);
  });
  if (!readsBody) return;
  fastify.addHook("preValidation", async (request, reply) => {
    if (awaitingBody.has(request)) guard.checkBody(request, reply);
  });
}

function guardOnDemand(fastify: FastifyInstance, guard: Guard): void {
  fastify.decorate("validateCsrf", (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
    if (guard.checkHeaders(request, reply) === "needs-body") guard.checkBody(request, reply);
    return Promise.resolve();
  });
}

async function register(fastify: FastifyInstance, options: CsrfPluginOptions): Promise<void> {
  const settings = readOptions(options);
  if (Object.hasOwn(fastify, "csrfToken")) {
    throw new Error("fastify-xsurf is already registered in this scope. Register it once.");
  }
  const pairs = new CookiePairs(settings);
  const guard = new Guard(settings, pairs);
  fastify.decorate("csrfToken", (request: FastifyRequest, reply: FastifyReply) =>
    pairs.current(request, reply),
  );
  if (settings.validateOnRequest) guardEveryRoute(fastify, guard, settings.getToken !== undefined);
  else guardOnDemand(fastify, guard);
}

/** A stateless CSRF guard for the scope that registers it. */
export const fastifyXsurf: FastifyPluginAsync<CsrfPluginOptions> = fastifyPlugin(register, {
  name: "fastify-xsurf",
  fastify: "3.x - 5.x",
});
