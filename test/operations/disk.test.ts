// Runs once: these are faults of SQLite's file.
import { execFileSync, spawnSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";
import { sql } from "kysely";
import { describe, expect, it, onTestFinished } from "vitest";
import { importLogs } from "../../src/services/downloads/import-logs.ts";
import { openStore } from "../../src/store/store.ts";
import { aLog as aServerLog } from "../bot/bot.ts";
import { aPackage } from "../builders/package.ts";
import { aFolder, aStoreFile } from "../support/database.ts";
import { describeNeeding } from "../support/machine.ts";
import { serveProgram } from "../support/program.ts";
import { startViewer } from "../support/viewer.ts";
import { aLog, downloads } from "./access-logs.ts";
import { anInstance, statusOf, watchedIn } from "./instance.ts";
import { rowsOf } from "./rows.ts";

const PUT = { method: "PUT" };

/** The file alone, without the write-ahead log beside it. */
function copyOf(path: string): string {
  const copy = aStoreFile();
  copyFileSync(path, copy);
  return copy;
}

/** A closed store that holds fernwick, watched. */
async function aUsedStore(padding = ""): Promise<string> {
  const path = aStoreFile();
  const viewer = await startViewer({
    packages: [aPackage("fernwick").daily(10)],
    env: { PKGSTATS_DATABASE: path },
  });
  await viewer.api("/packages/fernwick");
  await viewer.ctx.store.watchlist.add("fernwick", 0);
  await viewer.ctx.store.state.set("padding", padding);
  await viewer.close();
  return copyOf(path);
}

function ask(path: string, query: string) {
  const db = new DatabaseSync(copyOf(path));
  const row = db.prepare(query).get();
  db.close();
  return row;
}

function change(path: string, statement: string): void {
  const db = new DatabaseSync(path);
  db.exec(statement);
  db.close();
}

function overwriteTable(path: string, table: string): void {
  const { rootpage, page_size: size } = ask(
    path,
    `select * from sqlite_schema, pragma_page_size where name = '${table}'`,
  );
  writeFileSync(path, readFileSync(path).fill(0xa5, (rootpage - 1) * size, rootpage * size));
}

it("holds everything in its one file once it is closed", async () => {
  expect(await watchedIn(await aUsedStore())).toEqual(["fernwick"]);
});

describe("a full disk", () => {
  it("costs visitors nothing, refuses changes by name, and is over when there is room", async () => {
    const log = aServerLog();
    const names = Array.from({ length: 30 }, (_, index) => `fern-${index}`);
    const viewer = await startViewer({ packages: names.map((name) => aPackage(name).daily(10)), log });
    const { db } = viewer.ctx.store;
    // SQLite then fails as it does on ENOSPC. The limit is never below the present size.
    const limitPages = (pages: number) =>
      db.write((writer) => sql.raw(`pragma max_page_count = ${pages}`).execute(writer));
    await limitPages(1);
    for (const name of names)
      expect(await viewer.api(`/packages/${name}`)).toMatchObject({ name, downloads: { week: 70 } });
    expect((await viewer.page("/pkg:fern-29")).status).toBe(200);
    expect(log.lines).toEqual([
      expect.stringContaining("The store's disk is full. New answers are not being kept."),
    ]);

    await viewer.settle();
    const [before, file] = [await rowsOf(db), aLog(downloads("fernwick", 1, 2000))];
    await expect(importLogs(viewer.ctx, file)).rejects.toThrow("disk is full");
    expect(await rowsOf(db)).toEqual(before);
    await limitPages(1_000_000);
    expect((await importLogs(viewer.ctx, file)).added).toBe(2000);
  });
});

describeNeeding(
  "prlimit",
  !spawnSync("prlimit", ["--version"]).error,
  "a disk that takes no more bytes",
  () => {
    it("leaves the server up, and its store whole", async () => {
      const path = await aUsedStore();
      const { url, child, stop } = await (await anInstance(path)).serve();
      const limitFiles = (bytes: string) =>
        execFileSync("prlimit", [`--pid=${child.pid}`, `--fsize=${bytes}:`]);
      limitFiles("0");
      for (const page of ["/pkg:fernwick", "/pkg:mossbank", "/api/v1/packages/reedling", "/healthz"])
        expect([page, await statusOf(url + page)]).toEqual([page, 200]);
      const refused = await (await fetch(`${url}/api/v1/watchlist/mossbank`, PUT)).json();
      expect(refused).toMatchObject({ status: 503, detail: expect.stringContaining("full") });

      limitFiles("unlimited");
      expect(await statusOf(`${url}/api/v1/watchlist/reedling`, PUT)).toBe(200);
      expect(await stop()).toBe(0);
      expect(await watchedIn(path)).toEqual(["fernwick", "reedling"]);
      expect(ask(path, "pragma integrity_check").integrity_check).toBe("ok");
    });
  },
);

// Root may write to any file, so it gives that right up, and keeps the right to read the checkout.
const AS_A_USER =
  process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] : [];
const canBeAUser =
  AS_A_USER.length === 0 || spawnSync(AS_A_USER[0], [...AS_A_USER.slice(1), "true"]).status === 0;

describeNeeding("setpriv", canBeAUser, "a read-only disk", () => {
  function freeze(folder: string, ...files: string[]): void {
    for (const path of [folder, ...files]) chmodSync(path, 0o555);
    onTestFinished(() => chmodSync(folder, 0o700));
  }

  it("serves the store and the upstreams, refuses changes by name, and leaves the file as it was", async () => {
    const path = await aUsedStore();
    const { env } = await anInstance(path);
    const before = readFileSync(path);
    freeze(dirname(path), path);
    const { url, stop, child } = await serveProgram(env, [], AS_A_USER);
    onTestFinished(() => void child.kill("SIGKILL"));
    for (const page of ["/pkg:fernwick", "/pkg:mossbank", "/watchlist", "/search?q=fern", "/healthz"])
      expect([page, await statusOf(url + page)]).toEqual([page, 200]);
    const refused = await (await fetch(`${url}/api/v1/watchlist/mossbank`, PUT)).json();
    expect(refused).toMatchObject({ status: 503, detail: "The store is read-only." });
    expect(await stop()).toBe(0);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it("with no store on it is refused, with the path", async () => {
    const path = aStoreFile();
    const { env } = await anInstance(path);
    freeze(dirname(path));
    await expect(serveProgram(env, [], AS_A_USER)).rejects.toThrow(
      /store\.db:\s+The\s+store\s+cannot\s+be\s+opened/,
    );
  });
});

describe("a store that cannot be used", () => {
  it.each([
    ["is not a database", "damaged", (path) => writeFileSync(path, "Made-up notes.\n".repeat(100))],
    ["is cut short", "damaged", (path) => truncateSync(path, statSync(path).size / 2)],
    ["has a table overwritten", "damaged", (path) => overwriteTable(path, "documents")],
    ["is another program's", "another program's", (path) => change(path, "drop table store_format")],
    [
      "is from a newer release",
      "from a newer release",
      (path) => change(path, "update store_format set version = 99"),
    ],
  ])("because it %s is refused, and left untouched", async (_, cause, spoil) => {
    const path = await aUsedStore();
    spoil(path);
    const before = readFileSync(path);
    await expect(openStore(path)).rejects.toThrow(new RegExp(`^${path}: .*${cause}`));
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it("stops the server and the terminal with status 1 and no trace", async () => {
    const path = join(aFolder(), "folder.db");
    mkdirSync(path);
    const { run } = await anInstance(path);
    for (const { status, stderr } of await Promise.all([run("serve"), run("watch", "list")]))
      expect([status, stderr.replace(/\s+/g, " ").trim()]).toEqual([
        1,
        `${path}: The store cannot be opened. Check the path and its permissions.`,
      ]);
  });
});

describe("damage that is found while serving", () => {
  it("gives 503 with the cause, fails the health check, and ends all writing", async () => {
    // Too large to be checked as it is opened.
    const path = await aUsedStore("x".repeat(3_000_000));
    overwriteTable(path, "documents");
    const before = readFileSync(path);
    const viewer = await startViewer({ env: { PKGSTATS_DATABASE: path } });
    expect(await viewer.api("/packages/fernwick")).toMatchObject({
      status: 503,
      detail: expect.stringContaining("restore a backup"),
    });
    const health = await viewer.fetch("/healthz");
    expect([health.status, await health.json()]).toEqual([503, { status: "store damaged" }]);
    await expect(viewer.ctx.store.watchlist.add("mossbank", 0)).rejects.toThrow("damaged");
    await viewer.close();
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  it("in a stored answer alone is mended by fetching it again", async () => {
    const path = await aUsedStore();
    change(path, "update documents set body = x'01a5a5a5'");
    const viewer = await startViewer({
      packages: [aPackage("fernwick").daily(10)],
      env: { PKGSTATS_DATABASE: path },
    });
    expect(await viewer.api("/packages/fernwick")).toMatchObject({
      version: "1.0.0",
      downloads: { week: 70 },
    });
    expect((await viewer.page("/pkg:fernwick?tab=downloads")).status).toBe(200);
  });
});
