import { once } from "node:events";
import { createServer } from "node:http";
import { pipeline, Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { Semaphore } from "async-mutex";
import { expect, it, onTestFinished } from "vitest";
import { createHttp } from "./http.ts";

it("takes in a reply no faster than it is read", async () => {
  let megabytesSent = 0;
  function* megabytes() {
    for (; megabytesSent < 200; megabytesSent++) yield Buffer.alloc(1 << 20);
  }
  const server = createServer((_, reply) =>
    pipeline(Readable.from(megabytes(), { objectMode: false }), reply, () => {}),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const http = createHttp({ noProxy: "127.0.0.1" }, 30_000, new AbortController().signal);
  await http({ url: `http://127.0.0.1:${server.address().port}`, label: "It" }, async ({ body }) => {
    await body[Symbol.asyncIterator]().next();
    for (let before = -1; before !== megabytesSent; await sleep(100)) before = megabytesSent;
  });
  // The two sockets' buffers hold a few.
  expect(megabytesSent).toBeLessThan(100);
});

async function aServer(answer) {
  const server = createServer((_, reply) => answer(reply));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, label: "It" };
}

const aClient = (timeoutMs) => createHttp({ noProxy: "127.0.0.1" }, timeoutMs, new AbortController().signal);

it("gives up on a reply that only drips", async () => {
  const request = await aServer((reply) => {
    const drip = setInterval(() => reply.write("x"), 10);
    reply.on("close", () => clearInterval(drip));
  });
  await expect(aClient(200)(request, ({ body }) => buffer(body))).rejects.toMatchObject({
    failure: "silent",
  });
});

it("reads a large body only when there is room, and a small one at once", async () => {
  const largeBodies = new Semaphore(1);
  const [, release] = await largeBodies.acquire();
  const order = [];
  async function get(bytes) {
    const request = await aServer((reply) => reply.end(Buffer.alloc(bytes)));
    order.push((await aClient(30_000)({ ...request, largeBodies }, ({ body }) => buffer(body))).length);
  }
  const large = get(3_000_000);
  await sleep(100);
  await get(1000);
  release();
  await large;
  expect([order, largeBodies.isLocked()]).toEqual([[1000, 3_000_000], false]);
});
