import { COLUMN_TYPES, type Migration, runStatements } from "../migration.ts";

export const sessions: Migration = (db, { dialect }) => {
  const { text, keyed } = COLUMN_TYPES[dialect];
  return runStatements(db, [
    `create table sessions (digest ${text} primary key, expires_at bigint not null) ${keyed}`,
  ]);
};
