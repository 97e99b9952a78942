import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { botLog } from "../../src/services/bot/log.ts";
import { importLogs } from "../../src/services/downloads/import-logs.ts";
import { restore } from "../../src/services/operations/backup.ts";
import { TABLES } from "../../src/store/backup/tables.ts";
import { STORE_FORMAT } from "../../src/store/migrate.ts";
import { fixtureOf, LOG, MADE_AT, pagesOf, SETTINGS, TABLES_SINCE_2 } from "../fixtures/store.ts";
import { aStoreFile } from "../support/database.ts";
import { startViewer, type Viewer } from "../support/viewer.ts";
import { aLog } from "./access-logs.ts";
import { rowsOf } from "./rows.ts";

const offlineViewer = (database?: string) =>
  startViewer({ now: MADE_AT, env: { ...SETTINGS, PKGSTATS_OFFLINE: "on", PKGSTATS_DATABASE: database } });

function unpacked(format: number): string {
  const path = aStoreFile();
  writeFileSync(path, gunzipSync(readFileSync(fixtureOf(format).store)));
  return path;
}

async function expectWhole({ ctx, fetch }: Viewer, format: number): Promise<void> {
  const filled = TABLES.filter((table) => format >= 2 || !TABLES_SINCE_2.includes(table));
  expect(Object.keys(await rowsOf(ctx.store.db))).toEqual(filled);
  for (const [path, texts] of Object.entries(pagesOf(format))) {
    const reply = await fetch(path);
    const body = await reply.text();
    expect([path, reply.status, texts.filter((text) => !body.includes(text))]).toEqual([path, 200, []]);
  }
  expect(await botLog(ctx)).toMatchObject([{ subject: "fernwick", status: "sent" }]);
  expect(await importLogs(ctx, aLog(LOG))).toMatchObject({ downloads: 42, added: 0 });
  await ctx.store.watchlist.add("fernwick", 0);
  expect(await ctx.store.watchlist.all()).toHaveLength(2);
}

describe.each(Array.from({ length: STORE_FORMAT }, (_, index) => index + 1))("format %i", (format) => {
  it("opens whole as a store, and serves its pages offline", async () => {
    await expectWhole(await offlineViewer(unpacked(format)), format);
  });

  it("restores whole from a backup, and serves the same", async () => {
    const viewer = await offlineViewer();
    await restore(viewer.ctx, fixtureOf(format).backup);
    await expectWhole(viewer, format);
  });

  it("has, once opened, the schema and the search words that this release would give it", async () => {
    const [opened, rebuilt] = [await offlineViewer(unpacked(format)), await offlineViewer(aStoreFile())];
    await restore(rebuilt.ctx, fixtureOf(format).backup);
    const shapeOf = ({ ctx }: Viewer) =>
      Promise.all(
        ["select name, sql from sqlite_schema order by name", "select * from text_terms"].map(
          async (query) => (await sql.raw(query).execute(ctx.store.db.read)).rows,
        ),
      );
    expect(await shapeOf(opened)).toEqual(await shapeOf(rebuilt));
  });
});
