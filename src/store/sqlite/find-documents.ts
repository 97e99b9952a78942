import type { DatabaseSyncInstance, StatementSyncInstance } from "@photostructure/sqlite";
import type { Database } from "../database.ts";
import { type Condition, whenUnlocked } from "./driver.ts";

const FIND =
  "select body, etag, fetched_at, shape, provisional from documents where subject = ? and kind = ? and key = ?";

/** In one transaction, since taking the file's lock costs as much as a read. */
export function documentFinder(
  reader: DatabaseSyncInstance,
  condition: Condition,
): Database["findDocuments"] {
  let statement: StatementSyncInstance | undefined;
  return (keys) =>
    whenUnlocked(() => {
      statement ??= reader.prepare(FIND);
      const find = statement;
      reader.exec("begin");
      try {
        return keys.map((key) => find.get(...key));
      } finally {
        if (reader.isTransaction) reader.exec("rollback");
      }
    }, condition);
}
