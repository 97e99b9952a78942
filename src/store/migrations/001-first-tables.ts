import type { Database, Sql } from "../database.ts";
import { COLUMN_TYPES, runStatements } from "./migration.ts";

const WORD_INDEX = {
  sqlite: [
    `create virtual table name_words using fts5(words, content='', columnsize=0, detail=none,
       tokenize=ascii, prefix='1 2 3')`,
    `create virtual table text_words using fts5(words, content='', columnsize=0, detail=none,
       tokenize=ascii)`,
    "create virtual table text_terms using fts5vocab(text_words, row)",
  ],
  postgres: [
    "create table package_words (id bigint primary key, bucket integer not null, name tsvector not null, text tsvector not null)",
    "create index package_words_by_name on package_words using gin (name)",
    "create index package_words_by_text on package_words using gin (text)",
    "create index package_words_by_bucket on package_words (bucket, id)",
  ],
};

export async function firstTables(db: Sql, { dialect }: Pick<Database, "dialect">): Promise<void> {
  const { id, text, blob, keyed } = COLUMN_TYPES[dialect];
  const statements = [
    `create table packages (id ${id}, name ${text} not null unique, name_key ${text} not null, version text,
       description text, published ${text}, created ${text}, deprecated integer not null, placeholder integer not null,
       keywords text, licenses text, sparkline text, types text, week bigint, month bigint, through text,
       growth double precision, trend double precision, described_at bigint, verified integer not null, counted_at bigint)`,
    "create index packages_by_key on packages (name_key, month)",
    "create index packages_by_month on packages (month) where month is not null",
    "create index packages_by_trend on packages (through, trend) where trend is not null and deprecated = 0 and placeholder = 0",
    "create index packages_by_created on packages (created) where created is not null",
    "create index packages_by_published on packages (published) where published is not null",
    `create table term_counts (term ${text} primary key, packages integer not null) ${keyed}`,
    `create table relations (kind text not null, target ${text} not null, name ${text} not null,
       primary key (kind, target, name)) ${keyed}`,
    "create index relations_by_name on relations (name)",
    `create table documents (subject ${text} not null, kind text not null, key ${text} not null, etag text,
       fetched_at bigint not null, body ${blob} not null, primary key (subject, kind, key))`,
    `create table views (subject ${text} primary key, day ${text} not null) ${keyed}`,
    `create table snapshots (kind text not null, subject ${text} not null, day ${text} not null, body ${blob} not null,
       primary key (kind, subject, day))`,
    `create table watches (subject ${text} primary key, added_at bigint not null, synced_at bigint)`,
    `create table snoozes (name ${text} not null, kind text not null, until ${text} not null, primary key (name, kind))`,
    `create table logged_downloads (name ${text} not null, day ${text} not null, version ${text} not null,
       count bigint not null, primary key (name, day, version)) ${keyed}`,
    "create index logged_downloads_by_day on logged_downloads (day)",
    `create table log_lines (id ${text} primary key) ${keyed}`,
    `create table posts (key ${text} not null, destination text not null, kind text not null, subject text not null,
       status text not null, detail text, created_at bigint not null, primary key (key, destination))`,
    `create table claims (key ${text} primary key, owner text not null, until bigint not null)`,
    `create table state (key ${text} primary key, value text not null)`,
    "create table rate_slots (service text primary key, used_until double precision not null)",
    ...WORD_INDEX[dialect],
  ];
  await runStatements(db, statements);
}
