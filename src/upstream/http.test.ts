import { once } from "node:events";
import { createServer } from "node:http";
import { pipeline, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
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
