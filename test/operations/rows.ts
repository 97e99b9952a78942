import { readTables } from "../../src/store/backup/tables.ts";
import type { Database } from "../../src/store/database.ts";

/** Every row by table, alike for either database. A package's id is the store's own affair. */
export async function rowsOf(db: Database): Promise<Record<string, string[]>> {
  const tables: Record<string, string[]> = {};
  const batches = await db.snapshot(async (sql) => {
    const all = [];
    for await (const batch of readTables(sql)) all.push(batch);
    return all;
  });
  for (const { table, rows } of batches) {
    for (const row of rows) {
      const body = row.body && Buffer.from(row.body as Uint8Array).toString("base64");
      tables[table] ??= [];
      tables[table].push(JSON.stringify({ ...row, body, ...(table === "packages" && { id: 0 }) }));
    }
  }
  for (const rows of Object.values(tables)) rows.sort();
  return tables;
}
