// A loopback site that serves the library under any markup, and records what the browser sends to it.
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import type { Browser, BrowserContext } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, vi } from "vitest";
import { launchChromium } from "../../../test/support/chromium.ts";

export const META = '<meta name="csrf-token" content="tok">';
export const SCRIPT = '<script src="/ujs.js"></script>';

export const scriptBuild = () =>
  buildSync({
    entryPoints: [fileURLToPath(new URL("../src/script.ts", import.meta.url))],
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
  }).outputFiles[0].text;

async function fieldsOf(body, type = "") {
  if (!/form/.test(type)) return undefined;
  return [...(await new Response(body, { headers: { "content-type": type } }).formData())];
}

/** `/hold` answers at `release()`, `/drop` never, and `/status/404` as it says. */
export function useSite() {
  const script = scriptBuild();
  const held = [];
  let browser: Browser;
  let context: BrowserContext;
  let html = "";

  const server = createServer(async (request, response) => {
    const { method, url, headers, rawHeaders } = request;
    const page = { "content-type": "text/html; charset=utf-8" };
    if (url === "/ujs.js") return response.end(script);
    if (url === "/page") return response.writeHead(200, page).end(html);
    const cors = { "access-control-allow-origin": "*", "access-control-allow-headers": "*" };
    if (method === "OPTIONS" || url === "/favicon.ico") return response.writeHead(204, cors).end();
    const body = await buffer(request);
    const fields = await fieldsOf(body, headers["content-type"]);
    site.requests.push({ method, url, headers, rawHeaders, fields, body: body.toString() });
    if (url === "/drop") return request.socket.destroy();
    if (url.startsWith("/hold")) await new Promise((resolve) => held.push(resolve));
    response.writeHead(Number(/^\/status\/(\d+)/.exec(url)?.[1] ?? 200), { ...cors, ...page }).end("done");
  });

  const site = {
    requests: [],
    origin: "",
    /** The same server under another name. */
    otherOrigin: "",
    async open(body, head = META + SCRIPT, prepare = (_page) => {}) {
      html = `<!doctype html><head>${head}</head><body>${body}</body>`;
      const page = await context.newPage();
      prepare(page);
      await page.goto(`${site.origin}/page`);
      return page;
    },
    /** All requests, once there are as many as expected and a later round trip has brought no more. */
    async received(count) {
      await vi.waitFor(() => expect(site.requests.length).toBeGreaterThanOrEqual(count), 20_000);
      await context.request.fetch(site.origin, { method: "OPTIONS" });
      expect(site.requests).toHaveLength(count);
      return site.requests;
    },
    release() {
      for (const resolve of held.splice(0)) resolve();
    },
  };

  beforeAll(async () => {
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    site.origin = `http://127.0.0.1:${server.address().port}`;
    site.otherOrigin = `http://localhost:${server.address().port}`;
    browser = await launchChromium();
    context = await browser.newContext();
  });
  afterEach(async () => {
    site.release();
    await Promise.all(context.pages().map((page) => page.close()));
    site.requests = [];
  });
  afterAll(async () => {
    await browser?.close();
    server.closeAllConnections();
    server.close();
  });
  return site;
}

/** Clicks without waiting for what follows. */
export const click = (page, ...selectors) =>
  page.evaluate((all) => all.map((selector) => document.querySelector(selector).click()), selectors);
