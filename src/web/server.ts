// Starts the site on its address.
import { setFlagsFromString } from "node:v8";
import type { FastifyInstance } from "fastify";
import { InputError } from "../model/input-error.ts";
import type { Context } from "../services/context.ts";
import { buildApp, listeningUrl } from "./app.ts";
import type { Assets } from "./assets.ts";
import type { Metrics } from "./metrics.ts";

export interface Server {
  url: string;
  app: FastifyInstance;
}

function explainListenFailure(error: unknown, { settings: { host, port } }: Context): unknown {
  const { code = "" } = error as NodeJS.ErrnoException;
  if (code === "EADDRINUSE") return new InputError(`Port ${port} is in use. Choose another with --port.`);
  if (code === "EACCES")
    return new InputError(`Port ${port} needs more rights than this user has. Choose another with --port.`);
  if (!["EADDRNOTAVAIL", "ENOTFOUND", "EAI_AGAIN", "EINVAL"].includes(code)) return error;
  return new InputError(`${host} is not an address of this machine. Choose another with --host.`);
}

/** By the route's pattern, since an address may name a private package. */
function logRequests(app: FastifyInstance, { log }: Context): void {
  app.addHook("onResponse", async ({ method, routeOptions }, { statusCode, elapsedTime }) => {
    const fields = { method, route: routeOptions.url, status: statusCode, ms: Math.round(elapsedTime) };
    log.debug(fields, "A request was answered.");
  });
}

export async function startServer(
  ctx: Context,
  parts: { assets: Assets; metrics: Metrics },
): Promise<Server> {
  // On a machine with memory to spare, V8 would let garbage grow to three times what is in use.
  setFlagsFromString("--heap-growing-percent=100");
  const app = await buildApp(ctx, parts);
  if (ctx.settings.logLevel === "debug") logRequests(app, ctx);
  await app.listen({ host: ctx.settings.host, port: ctx.settings.port }).catch((error: unknown) => {
    throw explainListenFailure(error, ctx);
  });
  return { app, url: listeningUrl(app, ctx) };
}
