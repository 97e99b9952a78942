import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { failureOf, parseJson, readBody, readJson, retryAfterOf } from "./reply.ts";

const aReply = ({ status = 200, headers = {}, body = [] }) => ({
  status,
  header: (name) => headers[name] ?? null,
  body,
});

it("reads JSON, gzipped or not, with a byte-order mark or not, wherever the bytes are cut", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.string({ unit: "binary" }),
      fc.boolean(),
      fc.boolean(),
      fc.nat(30),
      async (text, gzip, mark, cut) => {
        const json = Buffer.from((mark ? "\ufeff" : "") + JSON.stringify(text));
        const bytes = gzip ? gzipSync(json) : json;
        expect(await readJson(aReply({ body: [bytes.subarray(0, cut), bytes.subarray(cut)] }), "It")).toBe(
          text,
        );
      },
    ),
  );
});

it.each([false, true])("reads a body of megabytes whole (gzipped: %s)", async (gzip) => {
  const text = randomBytes(1_000_000).toString("hex");
  const bytes = gzip ? gzipSync(JSON.stringify(text)) : Buffer.from(JSON.stringify(text));
  const body = Array.from({ length: 40 }, (_, index) => bytes.subarray(index * 65_000, (index + 1) * 65_000));
  expect((await readJson(aReply({ body }), "It")) === text).toBe(true);
});

it("stops reading a body that has no end", async () => {
  function* endless() {
    for (;;) yield Buffer.alloc(600);
  }
  await expect(readBody(aReply({ body: endless() }), "It", 1000)).rejects.toThrow("more than the 1 kB");
});

it.each(["", "<html>", '{"a":', "\x1f\x8b"])("calls %j unreadable", (text) => {
  expect(() => parseJson(Buffer.from(text, "latin1"), "It", 1000)).toThrow("could not be read");
});

it("reads Retry-After as seconds or a date, and overlooks one that is past or nonsense", () => {
  const wait = (header) => retryAfterOf(aReply({ headers: { "retry-after": header } }));
  expect(["1.5", "0", "-1", "soon", new Date(0).toUTCString()].map(wait)).toEqual([1500, ...Array(4)]);
  expect(wait(new Date(Date.now() + 3_600_000).toUTCString()) / 3_600_000).toBeCloseTo(1, 1);
});

it("tells a limit and a refusal from other errors", () => {
  expect([429, 401, 403, 500].map((status) => failureOf(aReply({ status }), "It").failure)).toEqual([
    "throttled",
    "denied",
    "denied",
    "bad-reply",
  ]);
});
