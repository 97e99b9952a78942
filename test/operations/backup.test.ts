import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { importLogs } from "../../src/services/downloads/import-logs.ts";
import { backup, restore } from "../../src/services/operations/backup.ts";
import { syncSubject } from "../../src/services/watchlist/watchlist.ts";
import { aPackage } from "../builders/package.ts";
import { aDatabase, aFolder, aStoreFile } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";
import { aLog, downloads } from "./access-logs.ts";
import { rowsOf } from "./rows.ts";

const OFFLINE = { PKGSTATS_OFFLINE: "on", PKGSTATS_PRIVATE_SCOPES: "@acme" };
const LOG = downloads("@acme/vault", 15, 1500);
const aPath = () => join(aFolder(), "store.backup");

async function aUsedViewer(database?: string) {
  const viewer = await startViewer({
    packages: [
      aPackage("fernwick").description("Grows ferns ☘").readme("# Hello").maintainer("kim").daily(10),
    ],
    env: { PKGSTATS_PRIVATE_SCOPES: "@acme", PKGSTATS_DATABASE: database },
  });
  await viewer.ctx.store.watchlist.add("@kim", 1);
  await syncSubject(viewer.ctx, "@kim");
  for (const part of ["packages", "readme"]) await viewer.api(`/${part}/fernwick`);
  await importLogs(viewer.ctx, aLog(LOG));
  await viewer.settle();
  return viewer;
}

it.each([
  ["SQLite into this database", aStoreFile, aDatabase],
  ["this database into SQLite", aDatabase, aStoreFile],
])("moves a whole store from %s", async (_, from, to) => {
  const source = await aUsedViewer(await from());
  const path = aPath();
  const made = await backup(source.ctx, path);
  expect(made).toMatchObject({ packages: 2, watches: 1, bytes: statSync(path).size });
  expect(statSync(path).mode & 0o077).toBe(0);

  const target = await startViewer({ env: { ...OFFLINE, PKGSTATS_DATABASE: await to() } });
  expect(await restore(target.ctx, path)).toEqual(made);
  expect(await rowsOf(target.ctx.store.db)).toEqual(await rowsOf(source.ctx.store.db));
  for (const call of ["/packages/fernwick", "/readme/fernwick", "/downloads/fernwick", "/accounts/kim"])
    expect(await target.api(call)).toEqual(await source.api(call));
  expect((await target.api("/search?q=growing+ferns")).results[0].name).toBe("fernwick");
  expect((await importLogs(target.ctx, aLog([...LOG, ...downloads("@acme/new", 15, 1)]))).added).toBe(1);
});

it("copies one instant while writes go on", async () => {
  const { ctx } = await aUsedViewer();
  const path = aPath();
  let done = false;
  const copying = backup(ctx, path).finally(() => (done = true));
  let writes = 0;
  for (; !done; writes++) {
    await ctx.store.db.write(async (sql) => {
      await sql
        .insertInto("views")
        .values({ subject: `pair-${writes}`, day: "2026-06-17" })
        .execute();
      await sql
        .insertInto("state")
        .values({ key: `pair-${writes}`, value: "" })
        .execute();
    });
    await new Promise(setImmediate);
  }
  await copying;
  const text = gunzipSync(readFileSync(path)).toString();
  const pairs = (table) => text.match(new RegExp(`^\\["${table}",.*pair-`, "gm"))?.length ?? 0;
  expect(pairs("views")).toBeLessThan(writes);
  expect(pairs("state")).toBe(pairs("views"));
});

it("overwrites a file only when forced, and leaves nothing beside it", async () => {
  const { ctx } = await startViewer();
  const path = aPath();
  writeFileSync(path, "precious");
  await expect(backup(ctx, path)).rejects.toThrow("exists. Name another file, or pass --force.");
  expect(readFileSync(path, "utf8")).toBe("precious");
  await backup(ctx, path, { force: true });
  expect(readdirSync(dirname(path))).toEqual(["store.backup"]);
  await expect(backup(ctx, join(path, "../absent/file"))).rejects.toThrow("its folder does not exist");
});

it("never writes over the store itself", async () => {
  const file = aStoreFile();
  const { ctx } = await startViewer({ env: { PKGSTATS_DATABASE: file } });
  for (const path of [file, `${file}-wal`])
    await expect(backup(ctx, path, { force: true })).rejects.toThrow("is the store itself");
});

it("replaces a store that holds data only when forced, and then wholly", async () => {
  const source = await aUsedViewer();
  const path = aPath();
  await backup(source.ctx, path);
  const target = await startViewer({ packages: [aPackage("mosskit").description("Keeps moss damp")] });
  await target.api("/packages/mosskit");
  await target.settle();
  await expect(restore(target.ctx, path)).rejects.toThrow("already holds data");
  expect((await target.api("/suggest?q=moss")).results).toHaveLength(1);
  await restore(target.ctx, path, { force: true });
  expect(await rowsOf(target.ctx.store.db)).toEqual(await rowsOf(source.ctx.store.db));
  expect((await target.api("/suggest?q=moss")).results).toEqual([]);
});

describe("a file that cannot be restored", () => {
  const edited = (change) => (bytes) => gzipSync(change(gunzipSync(bytes).toString()));
  const flipped = (at) => (bytes) =>
    Buffer.from(bytes).fill(bytes.at(at) ^ 1, bytes.length + at, bytes.length + at + 1);
  const SPOILED = [
    [(bytes) => bytes.subarray(0, bytes.length >> 1), "damaged or cut short"],
    [flipped(-2000), "damaged or cut short"],
    [flipped(-6), "damaged or cut short"],
    [edited((text) => text.replace(/^\["watches".*\n/m, "")), "damaged or cut short"],
    [edited((text) => text.replace(/.*\n$/, "")), "damaged or cut short"],
    [edited((text) => text.replace('["watches"', '["store_format"')), "damaged or cut short"],
    [edited((text) => text.replace('"added_at"', '"added\\" --"')), "damaged or cut short"],
    [edited((text) => text.replace(/"format":\d+/, '"format":999')), "format 999, from a newer release"],
    [edited(() => "name,version\n"), "not a backup"],
    [() => Buffer.from("SQLite format 3\0"), "not a backup"],
    [() => Buffer.alloc(0), "damaged or cut short"],
  ] as const;

  it("is refused with its cause, and changes nothing even when forced", async () => {
    const { ctx } = await aUsedViewer();
    const path = aPath();
    await backup(ctx, path);
    const whole = readFileSync(path);
    await ctx.store.watchlist.add("mosskit", 2);
    const before = await rowsOf(ctx.store.db);
    for (const [spoil, message] of SPOILED) {
      writeFileSync(path, spoil(whole));
      await expect(restore(ctx, path, { force: true })).rejects.toThrow(message);
    }
    await expect(restore(ctx, `${path}.absent`, { force: true })).rejects.toThrow("does not exist");
    expect(await rowsOf(ctx.store.db)).toEqual(before);
  });
});
