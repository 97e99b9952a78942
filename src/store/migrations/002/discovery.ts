import { type Migration, runStatements } from "../migration.ts";

/** The index gains each package's size, for lists of results. */
export const discovery: Migration = (db) =>
  runStatements(db, ["alter table packages add column unpacked_size bigint"]);
