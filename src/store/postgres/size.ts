// How much of the database is in use.
import { sql } from "kysely";
import { DOCUMENT_OVERHEAD_BYTES, type Sql } from "../database.ts";

const FILE_BYTES = sql<{ total: number; documents: number }>`
  select sum(pg_total_relation_size(oid)) as total, pg_total_relation_size('documents') as documents
  from pg_class where relkind = 'r' and relnamespace = current_schema()::regnamespace`;

const DOCUMENT_BYTES = sql<{ bytes: number }>`
  select coalesce(sum(length(body) + ${sql.lit(DOCUMENT_OVERHEAD_BYTES)}), 0) as bytes from documents`;

/** PostgreSQL reuses the space of deleted rows but keeps its files, so once those are large, rows are measured. */
export async function bytesOver(db: Sql, cap: number): Promise<number> {
  const { total = 0, documents = 0 } = (await FILE_BYTES.execute(db)).rows[0] ?? {};
  if (total <= cap) return 0;
  const live = (await DOCUMENT_BYTES.execute(db)).rows[0]?.bytes ?? 0;
  return Math.max(0, total - documents + live - cap);
}
