import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "@photostructure/sqlite";
import { expect, it, onTestFinished } from "vitest";
import { backup } from "../../src/services/operations/backup.ts";
import { checkpoint } from "../../src/store/sqlite/write-ahead-log.ts";
import { aFolder, aStoreFile } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";

it("removes the partial file of a killed backup, and not that of a running one", async () => {
  const folder = aFolder();
  const running = `store.backup.${process.ppid}.partial`;
  const gone = spawnSync(process.execPath, ["--version"]).pid;
  const others = `notes.${gone}.partial`;
  for (const name of [running, others, `store.backup.${gone}.partial`]) writeFileSync(join(folder, name), "");
  await backup((await startViewer()).ctx, join(folder, "store.backup"));
  expect(readdirSync(folder).sort()).toEqual([others, "store.backup", running]);
});

it("frees what a failed transaction left in the write-ahead log, even when no checkpoint can be made", () => {
  const path = aStoreFile();
  const [importer, server] = [new DatabaseSync(path), new DatabaseSync(path)];
  onTestFinished(() => [importer, server].forEach((db) => void db.close()));
  importer.exec(
    "pragma journal_mode = wal; pragma cache_size = 10; create table t (body); insert into t values ('kept')",
  );
  // A reader holds a checkpoint off, as a full disk does.
  server.exec("begin; select * from t");
  importer.exec("begin");
  importer.prepare("insert into t values (?)").run(randomBytes(2_000_000));
  importer.exec("rollback");
  expect(statSync(`${path}-wal`).size).toBeGreaterThan(1_000_000);

  checkpoint(importer, path);
  expect(statSync(`${path}-wal`).size).toBeLessThan(50_000);
  server.exec("commit; insert into t values ('later')");
  expect(
    importer
      .prepare("select body from t")
      .all()
      .map(({ body }) => body),
  ).toEqual(["kept", "later"]);
  expect(importer.prepare("pragma integrity_check").get().integrity_check).toBe("ok");
});
