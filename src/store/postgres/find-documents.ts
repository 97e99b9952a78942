import { sql } from "kysely";
import type { DocumentKey, FoundDocument, Sql } from "../database.ts";

/** In one round trip. */
export async function findDocuments(
  db: Sql,
  keys: readonly DocumentKey[],
): Promise<(FoundDocument | undefined)[]> {
  // No stored text has a NUL, and asking for one would fail the others with it.
  const column = (index: 0 | 1 | 2): (string | null)[] =>
    keys.map((key) => (key[index].includes("\0") ? null : key[index]));
  const { rows } = await sql<
    FoundDocument & { place: number }
  >`select place::int, body, etag, fetched_at, shape, provisional
    from unnest(${column(0)}::text[], ${column(1)}::text[], ${column(2)}::text[])
      with ordinality as wanted (subject, kind, key, place)
    join documents using (subject, kind, key)`.execute(db);
  const byPlace = new Map(rows.map((row) => [row.place, row]));
  return keys.map((_, index) => byPlace.get(index + 1));
}
