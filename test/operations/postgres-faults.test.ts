// Runs once: it stops and starts a cluster of its own.
import pg from "pg";
import { afterAll, beforeAll, expect, it } from "vitest";
import { openStore } from "../../src/store/store.ts";
import { aPackage } from "../builders/package.ts";
import { PATIENTLY } from "../jobs/programs.ts";
import { freePort } from "../stand-ins/free-port.ts";
import { describeNeeding } from "../support/machine.ts";
import { type Postgres, postgresPath, startPostgres } from "../support/postgres.ts";
import { startViewer } from "../support/viewer.ts";
import { anInstance, inStore, statusOf } from "./instance.ts";
import { aRelayTo } from "./relay.ts";

let postgres: Postgres;

async function query(database: string, text: string) {
  const client = new pg.Client(database);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

const viewerOn = (database: string, more = {}) =>
  startViewer({
    packages: ["fernwick", "mossbank"].map((name) => aPackage(name).daily(10)),
    env: { PKGSTATS_DATABASE: database },
    ...more,
  });

describeNeeding("PostgreSQL", postgresPath, "PostgreSQL", () => {
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres.close());

  it("going away gives 503 with Retry-After, and coming back needs no restart", async () => {
    const database = await postgres.createDatabase();
    const viewer = await viewerOn(database);
    await viewer.api("/packages/fernwick");
    await viewer.settle();
    await postgres.stop();
    try {
      for (const path of [
        "/",
        "/pkg:fernwick",
        "/api/v1/versions/mossbank",
        "/search?q=fern",
        "/@wren",
        "/watchlist",
      ]) {
        const reply = await viewer.fetch(path);
        expect([path, reply.status, reply.headers.get("retry-after")]).toEqual([path, 503, "5"]);
        expect(await reply.text()).toContain("The database is not available");
      }
      expect([(await viewer.fetch("/healthz")).status, (await viewer.fetch("/metrics")).status]).toEqual([
        503, 200,
      ]);
    } finally {
      await postgres.start();
    }
    expect((await viewer.fetch("/healthz")).status).toBe(200);
    expect((await viewer.api("/packages/mossbank")).downloads.week).toBe(70);
    expect((await viewer.api("/watchlist")).watches).toEqual([]);
    await inStore(database, ({ watchlist }) => watchlist.add("fernwick", 0));
    await expect.poll(async () => (await viewer.page("/")).text, PATIENTLY).toMatch(/Watch.*fernwick/);
  });

  it("going silent fails the health check, and holds up neither its return nor a stop", async () => {
    const relay = await aRelayTo(await postgres.createDatabase());
    const { url, stop } = await (await anInstance(relay.url)).serve();
    expect(await statusOf(`${url}/api/v1/packages/fernwick`)).toBe(200);
    relay.goSilent();
    expect(await statusOf(`${url}/healthz`)).toBe(503);
    relay.comeBack();
    await expect.poll(() => statusOf(`${url}/api/v1/packages/mossbank`), PATIENTLY).toBe(200);
    relay.goSilent();
    expect(await stop()).toBe(0);
  });

  it("turned read-only, as when its disk is full, costs visitors nothing", async () => {
    const database = await postgres.createDatabase();
    await inStore(database, async () => {});
    await query(
      database,
      `alter database ${new URL(database).pathname.slice(1)} set default_transaction_read_only = on`,
    );
    const viewer = await viewerOn(database);
    expect((await viewer.api("/packages/fernwick")).downloads.week).toBe(70);
    const refused = await (await viewer.fetch("/api/v1/watchlist/fernwick", { method: "PUT" })).json();
    expect(refused).toMatchObject({ status: 503, detail: expect.stringContaining("read-only") });
  });

  it("is refused unchanged when it is from a newer release, or another program's", async () => {
    const [newer, foreign] = [await postgres.createDatabase(), await postgres.createDatabase()];
    await inStore(newer, ({ db }) =>
      db.write((sql) => sql.updateTable("store_format").set({ version: 99 }).execute()),
    );
    await expect(openStore(newer)).rejects.toThrow("format 99, from a newer release");
    expect(await query(newer, "select version from store_format")).toEqual([{ version: 99 }]);
    await query(foreign, "create table posts (title text)");
    await expect(openStore(foreign)).rejects.toThrow("another program's tables");
    expect(await query(foreign, "select tablename from pg_tables where schemaname = 'public'")).toEqual([
      { tablename: "posts" },
    ]);
  });

  it("absent at the start is named as the cause, without its password", async () => {
    const { run } = await anInstance(`postgres://wren:made-up-password@127.0.0.1:${await freePort()}/stats`);
    expect(await run("serve")).toEqual({
      status: 1,
      stdout: "",
      stderr: "The database is not available (ECONNREFUSED).\n",
    });
  });

  it("passes one replica's 429 on to the others", async () => {
    const database = await postgres.createDatabase();
    const first = await viewerOn(database);
    const second = await viewerOn(database, { up: first.up });
    const startedAt = Date.now();
    first.up.registry.fail(429, { times: 1, headers: { "retry-after": "3" } });
    expect((await first.api("/versions/fernwick")).status).toBe(503);
    const held = `select from rate_slots where used_until > ${startedAt + 3000}`;
    await expect.poll(() => query(database, held), PATIENTLY).toHaveLength(1);
    expect((await second.api("/versions/mossbank")).versions).toHaveLength(1);
    const [throttled, next] = first.up.registry.requests;
    expect(next.at - throttled.at).toBeGreaterThan(2900);
  });

  it("takes text that it cannot hold as it is", async () => {
    const viewer = await viewerOn(await postgres.createDatabase());
    viewer.up.add(
      aPackage("reedling")
        .description("Made\0up")
        .keywords("a\0b")
        .maintainer("wr\0en")
        .manifest({ license: "M\0IT" }),
    );
    for (const path of [
      "/pkg:reedling",
      "/search?q=a%00b",
      "/search?q=fern&keyword=%00&license=%00",
      "/api/v1/suggest?q=%00",
    ])
      expect([path, (await viewer.fetch(path)).status]).toEqual([path, 200]);
  });

  it("paces as before when the server's clock has been set back", async () => {
    const database = await postgres.createDatabase();
    const { db } = await openStore(database);
    const rate = { perSecond: 1, burst: 5 };
    await db.pacer.reserve("registry", rate);
    await query(
      database,
      "update rate_slots set used_until = used_until + 600000, written_at = written_at + 600000",
    );
    expect(await db.pacer.reserve("registry", rate).finally(db.close)).toBe(0);
  });
});
