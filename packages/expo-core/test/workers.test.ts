import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { Worker as Thread } from "node:worker_threads";
import { buildSync } from "esbuild";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { launchChromium } from "../../../test/support/chromium.ts";
import { describeInChromium } from "../../../test/support/machine.ts";
import { serveExample } from "../example/server.ts";
import { connect, requireNativeModule } from "../src/index.ts";

const resolveDir = fileURLToPath(new URL(".", import.meta.url));
const bundle = (contents, options) =>
  buildSync({ stdin: { contents, resolveDir }, bundle: true, write: false, ...options }).outputFiles[0].text;

const hostScript = (port, quit) => `
  import { ModuleRegistry, serve } from "../src/index.ts";
  import { Calculator } from "./sample-modules.ts";
  class Mortal extends Calculator {
    static exportedMethods = { quit: 0, crash: 0, spin: 1 };
    quit() { ${quit}; return this.hang(); }
    crash() { setTimeout(() => { throw new Error("Out of cheese."); }); return this.hang(); }
    spin(ms) { for (const end = Date.now() + ms; Date.now() < end; ); return "spun"; }
  }
  // Late, so that the client's first greeting finds nobody listening.
  setTimeout(() => serve(new ModuleRegistry([], [new Mortal()]), ${port}), 50);`;

describe("a host in a worker thread", () => {
  const script = bundle(hostScript('require("node:worker_threads").parentPort', "process.exit(3)"), {
    platform: "node",
  });

  it.each([
    ["exits", (client) => client.quit(), "exited with code 3"],
    ["crashes", (client) => client.crash(), "Out of cheese."],
    ["is terminated", (client, worker) => Promise.all([client.spin(60_000), worker.terminate()]), "exited"],
  ])("answers, and rejects pending calls when it %s", async (_title, die, reason) => {
    const report = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => report.mockRestore());
    const worker = new Thread(script, { eval: true });
    await connect(worker);
    const client = requireNativeModule("Calculator");
    expect(await client.add(1, 2)).toBe(3);
    const outcomes = await Promise.allSettled([client.hang(), die(client, worker)]);
    const rejection = { reason: { code: "E_UNEXPECTED_ERROR", message: expect.stringContaining(reason) } };
    expect(outcomes).toMatchObject([rejection, rejection]);
  });
});

describeInChromium("expo-core in Chromium", () => {
  const files = {
    "/": `<!doctype html><script src="/library.js"></script>`,
    "/library.js": bundle('export * from "../src/index.ts"', { globalName: "expo" }),
    "/host.js": bundle(hostScript("self", "self.close()")),
    "/broken.js": 'throw new Error("No start.")',
  };
  const server = createServer(({ url }, response) =>
    response
      .writeHead(200, { "content-type": url === "/" ? "text/html" : "text/javascript" })
      .end(files[url]),
  );
  let browser: Browser;

  async function open(url = `http://127.0.0.1:${server.address().port}/`) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(url);
    return page;
  }

  beforeAll(async () => {
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  it.each(["closes itself", "is terminated"])("rejects pending calls when a Web Worker %s", async (death) => {
    const outcome = await (await open()).evaluate(async (how) => {
      const worker = new Worker("/host.js");
      await expo.connect(worker);
      const client = expo.requireNativeModule("Calculator");
      const sum = await client.add(1, 2);
      const pending = how === "is terminated" ? client.hang() : client.quit();
      if (how === "is terminated") worker.terminate();
      return [sum, await pending.catch((error) => error.code)];
    }, death);
    expect(outcome).toEqual([3, "E_UNEXPECTED_ERROR"]);
  });

  it("does not take a busy Web Worker, or one with an uncaught error, for dead", async () => {
    const outcome = await (await open()).evaluate(async () => {
      const worker = new Worker("/host.js");
      await expo.connect(worker);
      const client = expo.requireNativeModule("Calculator");
      client.crash();
      await new Promise((resolve) => worker.addEventListener("error", resolve));
      return client.spin(500);
    });
    expect(outcome).toBe("spun");
  });

  it("says why a Web Worker did not start", async () => {
    await expect((await open()).evaluate(() => expo.connect(new Worker("/broken.js")))).rejects.toThrow(
      "No start.",
    );
  });

  it("runs the example, and takes its views away when its worker ends", async () => {
    const example = await serveExample();
    onTestFinished(example.stop);
    const page = await open(example.url);
    for (const label of ["Tabs: 0", "Spaces: 0", "Spaces: 1"])
      await page.getByRole("button", { name: label }).click();
    const bar = page.getByRole("button", { name: "Spaces: 2" });
    await expect.poll(() => bar.getAttribute("style"), { timeout: 20_000 }).toContain("--share: 66.6");
    await page.workers()[0].evaluate(() => setTimeout(() => self.close(), 50));
    await expect.poll(() => page.getByRole("button").count(), { timeout: 20_000 }).toBe(0);
  });
});
