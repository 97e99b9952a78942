// Draws candidates for a search from the index.
// Limits are written into the statements, since SQLite plans a statement anew whenever a limit is bound to it.
import { type Expression, expressionBuilder, type RawBuilder, type SqlBool, sql } from "kysely";
import type { Lookalike } from "../../model/search/lookalike.ts";
import type { Vocabulary } from "../../model/search/reading.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import type { Database } from "../database.ts";
import type { Schema } from "../schema.ts";
import { heldReads } from "./held-reads.ts";
import { type PackedRow, packedRow, unpackEntry } from "./rows.ts";
import { createVocabulary, LAST_CHARACTER } from "./vocabulary.ts";
import type { WordQuery } from "./words.ts";

/** A filter or another order looks at this many of the most popular matches. */
const DEPTH = 20_000;
/** The most names that are compared for one prefix. */
const PREFIX_DEPTH = 2000;
const LARGEST_HELD = 20;
const COMMON_ONE_IN = 10;
const AFTER_WORDS_DEPTH = 500;

export interface Draw {
  limit: number;
  /** The highest first. By default, the most popular. */
  orderBy?: "growth" | "published";
  license?: string;
  typed?: boolean;
  publishedSince?: string;
  /** Many words start with the query's prefix. Only the way of finding them depends on this. */
  commonPrefix?: boolean;
}

export interface SearchIndex extends Vocabulary {
  /** Packages whose name, without case or punctuation, is one of `keys`. */
  byKeys(keys: readonly string[]): Promise<IndexEntry[]>;
  /** The most downloaded of those whose name, without case or punctuation, starts so. */
  byKeyPrefix(prefix: string, limit: number): Promise<IndexEntry[]>;
  byWords(query: WordQuery, draw: Draw): Promise<IndexEntry[]>;
  /** Those of `names` that are known to depend on `target`. */
  dependentsAmong(target: string, names: readonly string[]): Promise<Set<string>>;
  /** Those of `names` that have at least so many downloads a month. Only an import ends what is cached from it. */
  downloadedAtLeast(names: readonly string[], month: number): Promise<Lookalike[]>;
}

const entriesFrom = async ({ read }: Database, statement: RawBuilder<PackedRow>): Promise<IndexEntry[]> =>
  (await statement.execute(read)).rows.map(unpackEntry);

const where = expressionBuilder<Schema, "packages">();

function conditionsOf({ orderBy, license, typed, publishedSince }: Draw): Expression<SqlBool>[] {
  const pattern = `%${license?.toLowerCase().replace(/[\\%_]/g, "\\$&")}%`;
  return [
    ...(orderBy ? [where(orderBy, "is not", null)] : []),
    ...(license ? [sql<SqlBool>`lower(licenses) like ${pattern} escape '\\'`] : []),
    ...(typed ? [where("types", "in", ["bundled", "definitely-typed"])] : []),
    ...(publishedSince ? [where("published", ">=", publishedSince)] : []),
  ];
}

/**
 * A long prefix takes time in proportion to its matches. Where it is common, it is found sooner
 * among the top matches of its first letters. `null` where that does not serve.
 */
async function byShortPrefix(
  db: Database,
  query: WordQuery,
  { limit, commonPrefix }: Draw,
): Promise<IndexEntry[] | null> {
  const { prefix = "", all } = query;
  const start = [...prefix].slice(0, db.words.longestIndexedPrefix).join("");
  if (start === prefix || !commonPrefix) return null;
  const hasPrefix = sql<SqlBool>`name_key like '%' || ${prefix} || '%'`;
  const depth = Math.max(limit * COMMON_ONE_IN, all.length > 0 ? AFTER_WORDS_DEPTH : 0);
  const matches = db.words.select({ ...query, prefix: start }, depth, hasPrefix, packedRow(db));
  const entries = await entriesFrom(db, sql`${matches} limit ${sql.lit(limit)}`);
  return entries.length === limit || all.length > 0 ? entries : null;
}

/** Without words, the packages that have the facts asked for: among the most downloaded, and the latest published. */
async function byFactsAlone(db: Database, draw: Draw): Promise<IndexEntry[]> {
  return entriesFrom(
    db,
    sql`select ${packedRow(db)} from packages where id in (
      select id from (select id from packages where month is not null order by month desc limit ${DEPTH}) as counted
      union select id from (select id from packages where published is not null order by published desc limit ${DEPTH}) as dated)
    and ${sql.join(conditionsOf(draw), sql` and `)}
    order by ${sql.ref(draw.orderBy ?? "month")} desc nulls last, id limit ${draw.limit}`,
  );
}

async function byWords(db: Database, query: WordQuery, draw: Draw): Promise<IndexEntry[]> {
  const { limit, orderBy } = draw;
  const conditions = conditionsOf(draw);
  if (query.all.length === 0 && !query.prefix) return conditions.length > 0 ? byFactsAlone(db, draw) : [];
  if (conditions.length === 0) {
    const matches = db.words.select(query, limit, sql<SqlBool>`true`, packedRow(db));
    return (await byShortPrefix(db, query, draw)) ?? entriesFrom(db, sql`${matches} limit ${sql.lit(limit)}`);
  }
  const filter = sql<SqlBool>`${sql.join(conditions, sql` and `)}`;
  if (!orderBy)
    return entriesFrom(
      db,
      sql`${db.words.select(query, DEPTH, filter, packedRow(db))} limit ${sql.lit(limit)}`,
    );
  const passing = db.words.select(query, DEPTH, filter, sql`packages.*`);
  return entriesFrom(
    db,
    sql`select ${packedRow(db)} from (${passing}) as packages order by ${sql.ref(orderBy)} desc, id limit ${sql.lit(limit)}`,
  );
}

export function createSearchIndex(db: Database): SearchIndex {
  const held = heldReads<IndexEntry[]>(db.changes);
  return {
    ...createVocabulary(db),
    async byKeys(keys) {
      if (keys.length === 0) return [];
      return entriesFrom(db, sql`select ${packedRow(db)} from packages where ${db.isIn("name_key", keys)}`);
    },
    async dependentsAmong(target, names) {
      const relations = db.read.selectFrom("relations").select("name").where(db.isIn("name", names));
      const rows = await relations.where((row) => row.and({ kind: "dependency", target })).execute();
      return new Set(rows.map(({ name }) => name));
    },
    async downloadedAtLeast(names, least) {
      // Compared here, since a database would rather scan by downloads than look up each name.
      const rows = await db
        .readFrom([])
        .selectFrom("packages")
        .select(["name", "month"])
        .where(db.isIn("name", names))
        .execute();
      return rows.filter((row): row is Lookalike => row.month !== null && row.month >= least);
    },
    async byKeyPrefix(prefix, limit) {
      return entriesFrom(
        db,
        sql`select ${packedRow(db)} from packages where id in (select id from
        (select id, month from packages where name_key >= ${prefix} and name_key < ${prefix + LAST_CHARACTER}
          order by name_key limit ${sql.lit(PREFIX_DEPTH)}) as starting
        order by month desc nulls last, id limit ${sql.lit(limit)})`,
      );
    },
    byWords: (query, draw) =>
      draw.limit > LARGEST_HELD
        ? byWords(db, query, draw)
        : held(JSON.stringify([query, draw]), () => byWords(db, query, draw)),
  };
}
