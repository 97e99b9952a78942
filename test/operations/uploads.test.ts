// Runs once: it reads no store.
import { once } from "node:events";
import { request } from "node:http";
import { expect, it } from "vitest";
import { startViewer } from "../support/viewer.ts";

it("reads two large uploads at a time, lets thirty wait, and refuses the next", async () => {
  const viewer = await startViewer();
  const body = JSON.stringify({ name: "made-up", dependencies: {}, description: "x".repeat(300_000) });
  const headers = { "content-type": "application/json", "content-length": body.length };
  const uploads = Array.from({ length: 33 }, () =>
    request(`${viewer.url}/api/v1/project`, { method: "POST", headers, agent: false }),
  );
  const statuses = uploads.map(async (upload) => {
    upload.on("error", () => {}).flushHeaders();
    const [reply] = await once(upload, "response");
    return reply.resume().statusCode;
  });
  expect(await Promise.race(statuses)).toBe(503);
  expect((await viewer.fetch("/about")).status).toBe(200);
  for (const upload of uploads) upload.end(body);
  expect((await Promise.all(statuses)).sort()).toEqual([...Array(32).fill(200), 503]);
});
