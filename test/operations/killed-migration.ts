// A program that is killed when the migration of the store in its argument has done all but commit.
import type { Database } from "../../src/store/database.ts";
import { migrate } from "../../src/store/migrate.ts";
import { openPostgres } from "../../src/store/postgres/open.ts";
import { openSqlite } from "../../src/store/sqlite/open.ts";
import { isPostgres } from "../../src/store/store.ts";

const address = process.argv[2];
const db = await (isPostgres(address) ? openPostgres : openSqlite)(address);
const write: Database["write"] = (work, lock) =>
  db.write((sql) => work(sql).finally(() => process.kill(process.pid, "SIGKILL")), lock);
await migrate({ ...db, write });
