import { COLUMN_TYPES, type Migration, runStatements } from "../migration.ts";

/** Saved projects, and what each installs. */
export const projects: Migration = async (db, { dialect }) => {
  const { text, blob, keyed } = COLUMN_TYPES[dialect];
  await runStatements(db, [
    `create table projects (project ${text} primary key, revision text not null, saved_at bigint not null,
       judged_at bigint, due_at bigint not null, summary text not null, body ${blob} not null, report text)`,
    `create table project_packages (package ${text} not null, project ${text} not null, version ${text} not null,
       path text not null, dev integer not null, auditable integer not null, since bigint not null,
       primary key (package, project, version)) ${keyed}`,
    "create index project_packages_by_project on project_packages (project)",
  ]);
};
