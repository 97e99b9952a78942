// The app without a socket, so that a test can be any client of any address and open no port to the network.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { FastifyInstance, InjectOptions } from "fastify";
import { onTestFinished } from "vitest";
import { loadSettings } from "../../src/config/settings.ts";
import { openContext } from "../../src/services/wiring.ts";
import { buildApp } from "../../src/web/app.ts";
import { createAssets } from "../../src/web/assets.ts";
import { createMetrics } from "../../src/web/metrics.ts";
import { aPackage } from "../builders/package.ts";
import { startUpstreams } from "../stand-ins/upstreams.ts";
import { aFolder } from "../support/database.ts";
import { isolatedEnv } from "../support/settings.ts";

export const EVERYWHERE = { PKGSTATS_HOST: "0.0.0.0" };
export const [READER, ADMIN] = ["made-up-reader-token", "made-up-admin-token"];

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

/** In `npmrc`, `{registry}` stands for the stand-in's address without its scheme. */
export async function anApp(env: Record<string, string> = {}, npmrc = "") {
  const up = await startUpstreams();
  onTestFinished(up.close);
  up.add(aPackage("fernwick").maintainer("wren").daily(10));
  const folder = aFolder();
  writeFileSync(join(folder, "user.npmrc"), npmrc.replaceAll("{registry}", up.registry.url.slice(5)));
  const settings = await loadSettings({ env: isolatedEnv(folder, { ...up.env, ...env }), cwd: folder });
  const ctx = await openContext(settings);
  onTestFinished(ctx.close);

  const routes: { method: string; url: string }[] = [];
  const noteRoutes = (message: unknown) =>
    (message as { fastify: FastifyInstance }).fastify.addHook("onRoute", ({ method, url }) => {
      for (const each of [method].flat()) routes.push({ method: each, url });
    });
  subscribe("fastify.initialization", noteRoutes);
  const assets = createAssets((name) => Buffer.from(name));
  const app = await buildApp(ctx, { assets, metrics: createMetrics() }).finally(() =>
    unsubscribe("fastify.initialization", noteRoutes),
  );
  onTestFinished(() => app.close());
  await app.ready();

  /** `request` is a path, or a method and a path. */
  function ask(request: string, headers: Record<string, string> = {}, more: InjectOptions = {}) {
    const [url, method = "GET"] = request.split(" ").reverse();
    return app.inject({ method: method as "GET", url, headers, ...more });
  }

  return {
    up,
    ctx,
    routes,
    ask,
    status: async (...request: Parameters<typeof ask>) => (await ask(...request)).statusCode,
    /** Sends a form as a browser would, with a token from the sign-in page. */
    async submit(path: string, fields: Record<string, string>, cookie = "") {
      const page = await ask("/sign-in");
      const [, name, token] = /type="hidden" name="([^"]+)" value="([^"]+)"/.exec(page.body) ?? [];
      const cookies = [...page.cookies.map((each) => `${each.name}=${each.value}`), cookie].join("; ");
      return ask(
        `POST ${path}`,
        { cookie: cookies, "content-type": "application/x-www-form-urlencoded" },
        { payload: new URLSearchParams({ [name]: token, ...fields }).toString() },
      );
    },
  };
}
