// Runs once: it starts a PostgreSQL of its own, since it also stops it.
import pg from "pg";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { botLog } from "../../src/services/bot/log.ts";
import { aListed, namesPostedTo } from "../bot/bot.ts";
import { describeNeeding } from "../support/machine.ts";
import { type Postgres, postgresPath, startPostgres } from "../support/postgres.ts";
import { startViewer } from "../support/viewer.ts";
import { PATIENTLY, scheduleOfNow, startPrograms } from "./programs.ts";

let postgres: Postgres;

/** `store` is the test's own way into the replicas' database. */
async function startCluster(networks = []) {
  const database = await postgres.createDatabase();
  const programs = await startPrograms(database, networks);
  const own = await startViewer({
    up: programs.up,
    env: { PKGSTATS_DATABASE: database },
    now: new Date().toISOString(),
  });
  const pool = new pg.Pool({ connectionString: database }).on("error", () => {});
  onTestFinished(() => pool.end());
  const count = async (query: string) => (await pool.query(query).catch(() => null))?.rowCount;
  return {
    ...programs,
    own,
    watchlist: own.ctx.store.watchlist,
    synced: async () =>
      (await own.ctx.store.watchlist.all()).flatMap((each) => (each.syncedAt ? [each.subject] : [])),
    /** Until both replicas have joined the queues, and have run out of work. */
    async idle() {
      const polling = `select from pg_stat_activity where datname = current_database()
        and application_name = 'pkgstats jobs' and query like 'select distinct name%'`;
      await expect.poll(() => count(polling), PATIENTLY).toBe(2);
      await expect.poll(() => count("select from pgboss.job where state <= 'active'"), PATIENTLY).toBe(0);
    },
    count,
  };
}

describeNeeding("PostgreSQL", postgresPath, "two replicas", () => {
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(() => postgres.close());

  it("refresh a watched package once, and send a scheduled post once", async () => {
    const cluster = await startCluster(["webhook"]);
    await cluster.own.api("/packages/fernwick");
    await cluster.watchlist.add("reedling", 0);
    // Slow enough for the other replica to come across the work while it is under way.
    cluster.up.registry.delayMs = 1500;
    const env = { PKGSTATS_BOT_SCHEDULE: scheduleOfNow() };
    const replicas = await Promise.all([cluster.serve(env), cluster.serve(env)]);
    await cluster.idle();
    expect([await cluster.synced(), cluster.fetchesOf("reedling")]).toEqual([["reedling"], 1]);
    expect(namesPostedTo(cluster.webhook)).toEqual(["fernwick"]);
    expect(await cluster.count("select from pgboss.schedule")).toBe(10);
    expect(await Promise.all(replicas.map((replica) => replica.stop()))).toEqual([0, 0]);
  });

  it("lose nothing and repeat no post when one is killed in the middle of its jobs", async () => {
    const cluster = await startCluster(["webhook"]);
    await cluster.own.api("/packages/fernwick");
    for (const name of ["mossbank", "reedling"]) await cluster.watchlist.add(name, 0);
    cluster.up.registry.fail("hang", { match: "/mossbank", times: 1 });
    cluster.webhook.acceptThen("hang");
    const env = { PKGSTATS_BOT_SCHEDULE: scheduleOfNow(), PKGSTATS_UPSTREAM_TIMEOUT_SECONDS: "120" };
    const doomed = await cluster.serve(env);
    await expect
      .poll(() => [cluster.fetchesOf("mossbank"), cluster.webhook.posts.length], PATIENTLY)
      .toEqual([1, 1]);
    await cluster.serve(env);
    await expect
      .poll(
        () => cluster.count("select from pgboss.job where name = 'sync-watched' and state = 'created'"),
        PATIENTLY,
      )
      .toBe(1);
    expect(await cluster.synced()).toEqual([]);

    await doomed.stop("SIGKILL");
    await expect.poll(cluster.synced, PATIENTLY).toEqual(["mossbank", "reedling"]);
    await expect
      .poll(() => cluster.count("select from pgboss.job where state <= 'active'"), PATIENTLY)
      .toBe(0);
    expect(
      await cluster.count(
        "select from pgboss.job where retry_count = 1 and state = 'completed' and name in ('bot', 'sync-watched')",
      ),
    ).toBe(2);
    expect(await botLog(cluster.own.ctx)).toMatchObject([{ subject: "fernwick", status: "unknown" }]);
    expect(cluster.webhook.posts).toHaveLength(1);
  });

  it("share an upstream's rate limit, and drop a cached page when the other writes", async () => {
    const cluster = await startCluster();
    const env = { PKGSTATS_UPSTREAM_RPS: "8", PKGSTATS_DOWNLOADS_URL: "off" };
    const replicas = await Promise.all([cluster.serve(env), cluster.serve(env)]);
    const api = async (replica: number, path: string) =>
      (await fetch(`${replicas[replica].url}/api/v1${path}`)).json();
    await cluster.idle();

    const names = Array.from({ length: 17 }, (_, index) => `fern-${index}`);
    cluster.up.add(names.map((name) => aListed(name, 1)));
    const start = performance.now();
    await Promise.all(names.map((name, index) => api(index % 2, `/packages/${name}`)));
    // A slow machine can only add to this. Each replica by its own limit would take half as long.
    expect(cluster.up.registry.requestsTo(/^\/fern-\d+$/)[16].at - start).toBeGreaterThan(1900);

    const suggested = async () => (await api(0, "/suggest?q=mossb")).results.map(({ name }) => name);
    expect([await suggested(), await suggested()]).toEqual([[], []]);
    await api(1, "/packages/mossbank");
    await expect.poll(suggested, { timeout: 8000 }).toEqual(["mossbank"]);
  });

  it("outlive the database, and take up their jobs when it is back", async () => {
    const cluster = await startCluster();
    const replicas = await Promise.all([cluster.serve(), cluster.serve()]);
    await cluster.idle();
    await cluster.watchlist.add("fernwick", 0);
    await postgres.stop();
    for (const { output } of replicas)
      await expect.poll(() => output.stdout + output.stderr, PATIENTLY).toContain("waiting for the database");
    await postgres.start();
    await expect.poll(() => cluster.synced().catch(() => []), PATIENTLY).toEqual(["fernwick"]);
    expect(await Promise.all(replicas.map((replica) => replica.stop()))).toEqual([0, 0]);
  });
});
