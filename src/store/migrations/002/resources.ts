import { COLUMN_TYPES, type Migration, runStatements } from "../migration.ts";

/** Documents gain a shape, private packages their origin, and rate slots their time. */
export const resources: Migration = async (db, { dialect, origins }) => {
  const { text, keyed } = COLUMN_TYPES[dialect];
  await runStatements(db, [
    "alter table documents add column shape integer not null default 1",
    "alter table documents add column provisional integer not null default 0",
    "delete from rate_slots",
    "alter table rate_slots add column written_at double precision not null default 0",
    "create index tarballs_by_age on documents (fetched_at) where kind = 'tarball'",
    `create table origins (subject ${text} primary key, scope ${text} not null, registry text not null,
       is_default integer not null, with_credentials integer not null, in_private_scope integer not null) ${keyed}`,
    "create index origins_by_scope on origins (scope, registry, is_default, with_credentials, in_private_scope)",
  ]);
  await origins.assume(db);
};
