import { randomBytes } from "node:crypto";
import { statSync } from "node:fs";
import { expect, it } from "vitest";
import { SILENT_LOG } from "../../src/runtime/observer.ts";
import { importLogs } from "../../src/services/downloads/import-logs.ts";
import { enforceStoreCap } from "../../src/services/resources/eviction.ts";
import { syncSubject } from "../../src/services/watchlist/watchlist.ts";
import { jsonKind, packedRow } from "../../src/store/documents/documents.ts";
import { aPackage } from "../builders/package.ts";
import { aStoreFile } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";
import { aLog, downloads } from "./access-logs.ts";
import { rowsOf } from "./rows.ts";

const BALLAST = jsonKind("ballast");

/** Gives each subject a megabyte, fetched in the order given. */
const weigh = (ctx, subjects: string[]) =>
  ctx.store.documents.put(
    subjects.map((subject, at) => packedRow({ kind: BALLAST, subject }, randomBytes(1e6), at)),
  );

const weighed = async (ctx) =>
  (await ctx.store.db.read.selectFrom("documents").select("subject").where("kind", "=", "ballast").execute())
    .map(({ subject }) => subject)
    .sort();

it("drops what was never viewed, then the least recently viewed, and no more than it must", async () => {
  const { ctx } = await startViewer({ env: { PKGSTATS_STORE_MAX_MB: "3.3" } });
  await weigh(ctx, ["today", "last-week", "last-year", "unseen"]);
  await ctx.store.watchlist.markViewed(["today"], "2026-06-17");
  await ctx.store.watchlist.markViewed(["last-week"], "2026-06-10");
  await ctx.store.watchlist.markViewed(["last-year"], "2025-06-17");
  expect(await enforceStoreCap(ctx)).toBe(2);
  expect(await weighed(ctx)).toEqual(["last-week", "today"]);
});

it.each(["3.3", "off"])("writes nothing while the store is within a cap of %s", async (cap) => {
  const { ctx } = await startViewer({ env: { PKGSTATS_STORE_MAX_MB: cap } });
  await weigh(ctx, ["a", "b", "c", "d"]);
  await enforceStoreCap(ctx);
  const unwritable = {
    ...ctx.store.db,
    write: () => expect.unreachable(),
    shrink: () => expect.unreachable(),
  };
  expect(await enforceStoreCap({ ...ctx, store: { ...ctx.store, db: unwritable } })).toBe(0);
});

it("keeps all that cannot be fetched again and all that is watched, and warns that the cap cannot be met", async () => {
  const warnings: string[] = [];
  const viewer = await startViewer({
    packages: [aPackage("fernwick").maintainer("kim").daily(10), aPackage("mosskit").daily(3)],
    env: { PKGSTATS_STORE_MAX_MB: "1" },
    log: { ...SILENT_LOG, warn: (_, message) => warnings.push(message) },
  });
  const { ctx, up } = viewer;
  await ctx.store.watchlist.add("@kim", 1);
  await ctx.store.watchlist.add("twig", 1);
  await syncSubject(ctx, "@kim");
  await importLogs(ctx, aLog(downloads("@acme/vault", 15, 3)));
  const post = {
    key: "k",
    destination: "x",
    kind: "popular",
    subject: "mosskit",
    status: "sent",
    created_at: 1,
  };
  await ctx.store.db.write((sql) => sql.insertInto("posts").values(post).execute());
  const answer = await viewer.api("/packages/mosskit");
  await viewer.settle();
  await weigh(ctx, ["fernwick", "twig", "mosskit"]);
  const { documents: _before, ...kept } = await rowsOf(ctx.store.db);
  expect(Object.keys(kept)).toEqual(
    expect.arrayContaining(["watches", "snapshots", "logged_downloads", "posts"]),
  );

  await enforceStoreCap(ctx);

  expect(await rowsOf(ctx.store.db)).toMatchObject(kept);
  expect(await weighed(ctx)).toEqual(["fernwick", "twig"]);
  expect(warnings).toEqual([expect.stringContaining("Raise PKGSTATS_STORE_MAX_MB")]);
  up.registry.clearRequests();
  expect(await viewer.api("/packages/mosskit")).toEqual(answer);
  expect(up.registry.requestsTo("/mosskit")).not.toEqual([]);
});

it("gives the space back to the disk on SQLite", async () => {
  const file = aStoreFile();
  const viewer = await startViewer({ env: { PKGSTATS_STORE_MAX_MB: "3", PKGSTATS_DATABASE: file } });
  await weigh(viewer.ctx, [..."abcdefghijkl"]);
  expect(statSync(file).size).toBeGreaterThan(12e6);
  await enforceStoreCap(viewer.ctx);
  expect(statSync(file).size).toBeLessThan(3e6);
});
