import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { PATIENTLY } from "../jobs/programs.ts";
import { aDatabase } from "../support/database.ts";
import { aLog, downloads } from "./access-logs.ts";
import { aLongCatalogue, anInstance, inStore, statusOf, watchedIn } from "./instance.ts";
import { rowsOf } from "./rows.ts";

const rowsIn = (database: string) => inStore(database, ({ db }) => rowsOf(db));
const jsonAt = async (url: string) => (await fetch(url)).json();

describe("kill -9", () => {
  it("during a migration leaves a store that the next start completes", async () => {
    const database = await aDatabase();
    const program = fileURLToPath(new URL("killed-migration.ts", import.meta.url));
    expect(await once(spawn(process.execPath, ["--import", "tsx", program, database]), "exit")).toEqual([
      null,
      "SIGKILL",
    ]);
    await inStore(database, ({ watchlist }) => watchlist.add("fernwick", 0));
    expect(await watchedIn(database)).toEqual(["fernwick"]);
  });

  it("during an import changes nothing, and the import can be run again", async () => {
    const database = await aDatabase();
    const { feed, run } = await anInstance(database);
    await inStore(database, ({ watchlist }) => watchlist.add("fernwick", 0));
    const before = await rowsIn(database);
    const log = downloads("fernwick", 1, 12_000);
    for (const [command, text] of [
      ["import", aLongCatalogue()],
      ["import-logs", log.join("\n")],
    ]) {
      const { child, exited } = await feed(command, text);
      child.kill("SIGKILL");
      expect(await exited).toBeNull();
      expect(await rowsIn(database)).toEqual(before);
    }
    expect(JSON.parse((await run("import-logs", aLog(log), "--json")).stdout).logs[0].added).toBe(12_000);
  });

  it("during a sync keeps what was done, and the next one does the rest", async () => {
    const database = await aDatabase();
    const { up, spawn: start, run, fetchesOf } = await anInstance(database);
    const synced = () =>
      inStore(database, async ({ watchlist }) =>
        (await watchlist.all()).map(({ syncedAt }) => syncedAt !== null),
      );
    for (const name of ["fernwick", "mossbank"])
      await inStore(database, ({ watchlist }) => watchlist.add(name, 0));
    up.registry.fail("hang", { match: "/mossbank", times: 1 });
    const { child, exited } = await start("sync", "--upstream-timeout-seconds", "120");
    await expect
      .poll(async () => [...(await synced()), fetchesOf("mossbank")], PATIENTLY)
      .toEqual([true, false, 1]);
    child.kill("SIGKILL");
    await exited;
    expect((await run("sync", "--due")).status).toBe(0);
    expect([await synced(), fetchesOf("fernwick")]).toEqual([[true, true], 1]);
  });
});

describe("several processes on one store", () => {
  it("may all be its first, and lose no write", async () => {
    const database = await aDatabase();
    const { run, serve } = await anInstance(database);
    const [server, ...commands] = await Promise.all([
      serve().then(async (started) => {
        await fetch(`${started.url}/api/v1/watchlist/reedling`, { method: "PUT" });
        return started;
      }),
      run("watch", "add", "fernwick"),
      run("watch", "add", "mossbank"),
    ]);
    expect(commands).toMatchObject([{ status: 0 }, { status: 0 }]);
    const { watches } = await jsonAt(`${server.url}/api/v1/watchlist`);
    expect(watches.map(({ subject }) => subject)).toEqual(["fernwick", "mossbank", "reedling"]);
  });

  it("serve old and new pages during a terminal's import, and keep both's writes after it", async () => {
    const database = await aDatabase();
    const { up, serve, feed } = await anInstance(database);
    // More than there are connections to PostgreSQL.
    const names = Array.from({ length: 20 }, (_, index) => `crowd-${index}`);
    up.add(names.map((name) => aPackage(name)));
    const { url } = await serve();
    const versionsOf = (name: string) => statusOf(`${url}/api/v1/versions/${name}`);
    const suggested = async (text: string) =>
      (await jsonAt(`${url}/api/v1/suggest?q=${text}`)).results.map(({ name }) => name);
    await versionsOf("fernwick");

    const importing = await feed("import", aLongCatalogue());
    expect(await Promise.all(names.map(versionsOf))).toEqual(names.map(() => 200));
    expect([await suggested("fernw"), await statusOf(`${url}/healthz`)]).toEqual([["fernwick"], 200]);
    expect(await suggested("made-up-1")).not.toContain("made-up-1");

    expect(await importing.finish()).toBe(0);
    await expect.poll(() => suggested("made-up-5999"), PATIENTLY).toContain("made-up-5999");
    await expect.poll(async () => (await rowsIn(database)).packages.length, PATIENTLY).toBe(6021);
  });
});

describe("SIGTERM", () => {
  it("lets a request under way finish, takes no new one, and exits with 0", async () => {
    const { up, serve, run } = await anInstance(await aDatabase());
    const { url, stop, output } = await serve();
    let release = () => {};
    const held = new Promise<undefined>((resolve) => {
      release = () => resolve(undefined);
    });
    up.registry.override("/fernwick", () => held);
    const answer = jsonAt(`${url}/api/v1/packages/fernwick`);
    await expect.poll(() => up.registry.requestsTo("/fernwick"), PATIENTLY).toHaveLength(1);

    const exited = stop();
    await expect.poll(() => statusOf(`${url}/healthz`).catch(() => "refused"), PATIENTLY).toBe("refused");
    release();
    expect(await answer).toMatchObject({ name: "fernwick", downloads: { week: 21_000 } });
    expect([await exited, output.stderr]).toEqual([0, ""]);
    expect(JSON.parse((await run("search", "fernwick", "--offline", "--json")).stdout).total).toBe(1);
  });

  it("does not wait for another process's import", async () => {
    const { serve, feed } = await anInstance(await aDatabase());
    const { url, stop } = await serve();
    const importing = await feed("import", aLongCatalogue());
    expect(await statusOf(`${url}/api/v1/versions/fernwick`)).toBe(200);
    expect(await stop()).toBe(0);
    expect(await importing.finish()).toBe(0);
  });
});
