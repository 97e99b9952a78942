import { COLUMN_TYPES, type Migration, runStatements } from "../migration.ts";

/** Snoozes gain their items, and watches alerts. A snooze of format 1 has no items until a refresh pins it. */
export const attention: Migration = async (db, { dialect }) => {
  const { text } = COLUMN_TYPES[dialect];
  await runStatements(db, [
    "alter table snoozes add column items text",
    "alter table watches add column alerting integer not null default 0",
    `create table alerts (key ${text} primary key, subject ${text} not null, kind text not null, text text not null,
       path text not null, raised_at bigint not null, batch text, sent integer not null)`,
    "create index alerts_by_age on alerts (raised_at) where batch is not null",
  ]);
};
