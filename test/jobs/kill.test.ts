// Runs once: replicas.test.ts kills the program on PostgreSQL.
import { describe, expect, it } from "vitest";
import { botLog } from "../../src/services/bot/log.ts";
import { MINUTE, namesPostedTo, startBot } from "../bot/bot.ts";
import { aStoreFile } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";
import { PATIENTLY, scheduleOfNow, startPrograms } from "./programs.ts";

describe("kill -9", () => {
  it("between sending and recording posts nothing twice", async () => {
    const names = ["x", "mastodon", "webhook"] as const;
    const database = aStoreFile();
    const programs = await startPrograms(database, names);
    const env = { ...programs.botEnv, PKGSTATS_DATABASE: database, PKGSTATS_BOT_SCHEDULE: scheduleOfNow() };
    const next = await startBot({ up: programs.up, networks: [], env, now: new Date().toISOString() });
    const counts = () => names.map((name) => programs[name].posts.length);
    for (const name of names) programs[name].acceptThen("hang");

    const server = await programs.serve(env);
    await expect.poll(counts, PATIENTLY).toEqual([1, 1, 1]);
    await server.stop("SIGKILL");
    next.clock.advance(Date.now() - next.clock.now() + 2 * MINUTE);
    await next.tick();
    expect(counts()).toEqual([1, 1, 1]);
    expect(await botLog(next.ctx)).toMatchObject([
      { destination: "mastodon", status: "sent" },
      { destination: "webhook", status: "unknown" },
      { destination: "x", status: "unknown" },
    ]);

    await next.post();
    expect(namesPostedTo(programs.webhook)).toEqual(["fernwick", "mossbank"]);
  });

  it("during the daily refresh leaves the rest to the next start", async () => {
    const database = aStoreFile();
    const { up, serve, fetchesOf } = await startPrograms(database);
    const { watchlist } = (await startViewer({ up, env: { PKGSTATS_DATABASE: database } })).ctx.store;
    const names = ["fernwick", "mossbank", "reedling"];
    for (const name of names) await watchlist.add(name, 0);
    up.registry.fail("hang", { match: "/mossbank", times: 1 });

    const server = await serve();
    await expect.poll(() => fetchesOf("mossbank"), PATIENTLY).toBe(1);
    await server.stop("SIGKILL");
    const restarted = await serve();
    await expect
      .poll(async () => (await watchlist.all()).every(({ syncedAt }) => syncedAt), PATIENTLY)
      .toBe(true);
    expect(names.map(fetchesOf)).toEqual([1, 2, 1]);
    expect(await restarted.stop()).toBe(0);
  });
});
