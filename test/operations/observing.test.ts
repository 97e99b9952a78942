// Runs once: logs and metrics are the same on either database.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { NO_METER } from "../../src/runtime/observer.ts";
import { withOutageLog } from "../../src/web/outage-log.ts";
import { aLog } from "../bot/bot.ts";
import { aPackage } from "../builders/package.ts";
import { PATIENTLY } from "../jobs/programs.ts";
import { freePort } from "../stand-ins/free-port.ts";
import { aStoreFile } from "../support/database.ts";
import { describeNeeding } from "../support/machine.ts";
import { programPath } from "../support/program.ts";
import { aClock, startViewer } from "../support/viewer.ts";
import { anInstance, statusOf } from "./instance.ts";

it("answers /healthz from the store, uncached, and asks no upstream", async () => {
  const { fetch, up } = await startViewer();
  const reply = await fetch("/healthz");
  expect([reply.status, reply.headers.get("cache-control"), await reply.json()]).toEqual([
    200,
    "no-store",
    { status: "ok" },
  ]);
  expect(up.services.flatMap(({ requests }) => requests)).toEqual([]);
});

it("counts latency, store hits, and upstream calls and errors in /metrics, under labels that hold no name", async () => {
  const { fetch, api, up } = await startViewer({ packages: [aPackage("fernwick")] });
  up.registry.fail(502, { match: "/mossbank" });
  for (const path of ["fernwick", "fernwick?again", "fernwick?again", "fernwick?again", "mossbank"])
    await api(`/versions/${path}`);
  await fetch("/fernwick-is-no-page");
  const reply = await fetch("/metrics");
  const text = await reply.text();
  expect(reply.headers.get("content-type")).toContain("text/plain; version=0.0.4");
  expect(text.split("\n")).toEqual(
    expect.arrayContaining([
      'pkgstats_request_seconds_count{route="/api/v1/versions/*",status="200"} 4',
      'pkgstats_request_seconds_count{route="/api/v1/versions/*",status="503"} 1',
      'pkgstats_request_seconds_count{route="unknown",status="404"} 1',
      'pkgstats_store_reads_total{kind="record",result="miss"} 2',
      'pkgstats_store_reads_total{kind="record",result="fresh"} 1',
      'pkgstats_store_reads_total{kind="page",result="fresh"} 2',
      'pkgstats_upstream_calls_total{service="registry",outcome="ok"} 1',
      'pkgstats_upstream_calls_total{service="registry",outcome="bad-reply"} 1',
      'pkgstats_upstream_seconds_count{service="registry"} 2',
      'pkgstats_queue_depth{service="downloads"} 0',
      expect.stringMatching(/^process_resident_memory_bytes \d+/),
    ]),
  );
  expect(text).not.toMatch(/fernwick|mossbank/);
});

describe("the log", () => {
  it("is JSON lines that tell of requests and outages, and hold no name or token even at debug", async () => {
    const { up, serve } = await anInstance(aStoreFile());
    const token = "made-up-access-token";
    const { url, stop, output } = await serve({ PKGSTATS_LOG_LEVEL: "debug", PKGSTATS_ACCESS_TOKEN: token });
    up.registry.fail(502, { times: 1 });
    for (const status of [503, 200])
      expect(
        await statusOf(`${url}/api/v1/versions/fernwick`, { headers: { authorization: `Bearer ${token}` } }),
      ).toBe(status);
    await stop();
    const lines = output.stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(lines).toEqual(
      expect.arrayContaining(
        [
          {
            level: "info",
            msg: `Pkg Stats is running at ${url}`,
            time: expect.stringMatching(/^\d{4}-.*Z$/),
          },
          { level: "warn", service: "registry", outcome: "bad-reply" },
          { level: "info", service: "registry", msg: "An upstream answers again." },
          { level: "debug", method: "GET", route: "/api/v1/versions/*", status: 503 },
          { level: "info", msg: "Stopping on SIGTERM." },
        ].map((line) => expect.objectContaining(line)),
      ),
    );
    expect(output.stdout + output.stderr).not.toMatch(/fernwick|made-up-access-token/);
  });

  it("warns of a flapping upstream once a minute", () => {
    const [log, clock] = [aLog(), aClock()];
    const meter = withOutageLog(NO_METER, log, clock.now);
    for (let second = 0; second < 120; second++) {
      meter.upstreamCall("downloads", second % 2 ? "ok" : "silent", 0);
      clock.advance(1000);
    }
    expect(log.lines.map((line) => line.includes("failed"))).toEqual([true, false, true, false]);
  });
});

describeNeeding("/dev/full", existsSync("/dev/full"), "a log on a full disk", () => {
  it("does not stop the server", async () => {
    const { env } = await anInstance(aStoreFile());
    const [port, full] = [await freePort(), openSync("/dev/full", "w")];
    const args = [await programPath(), "--port", `${port}`, "--log-level", "debug", "--offline"];
    const child = spawn(process.execPath, args, { env, cwd: env.HOME, stdio: ["ignore", full, "inherit"] });
    const exited = once(child, "exit");
    closeSync(full);
    onTestFinished(() => void child.kill("SIGKILL"));
    const about = () => statusOf(`http://127.0.0.1:${port}/about`).catch(() => child.exitCode ?? "starting");
    await expect.poll(about, PATIENTLY).not.toBe("starting");
    expect([await about(), await about()]).toEqual([200, 200]);
    child.kill("SIGTERM");
    expect(await exited).toEqual([0, null]);
  });
});
