// Saved projects. They cannot be fetched again, so they are backed up and never evicted.
import { createHash } from "node:crypto";
import { inBatches } from "../../model/paging.ts";
import type { Project } from "../../model/project/project.ts";
import type { Rules } from "../../model/project/rules.ts";
import { type Installed, NO_SUMMARY, type ProjectSummary } from "../../model/project/saved.ts";
import { packJson, unpackJson } from "../../runtime/packed-json.ts";
import type { Database, Sql } from "../database.ts";
import type { Schema } from "../schema.ts";

/** The subject of every read and write here. */
const PROJECTS = ":projects";
const ROWS_A_STATEMENT = 500;

export interface ProjectListing {
  name: string;
  savedAt: number;
  /** `null` until what was last saved has been judged. */
  judgedAt: number | null;
  /** When it is to be judged again. */
  dueAt: number;
  summary: ProjectSummary;
}

export interface ProjectBody {
  project: Project;
  rules: Rules;
}

export interface SavedProject<Report> extends ProjectListing, ProjectBody {
  revision: string;
  report: Report | null;
}

export interface Use extends Installed {
  project: string;
  /** When this version was first saved with the project, without a break. */
  since: number;
}

/** `partial` adds to what is known and takes nothing away. */
interface Installs {
  packages: readonly Installed[];
  partial: boolean;
}

export interface Judged<Report> {
  revision: string;
  at: number;
  dueAt: number;
  report: Report;
  summarise(old: ProjectSummary): ProjectSummary;
  installs: Installs | null;
}

export interface Projects<Report> {
  list(): Promise<ProjectListing[]>;
  get(name: string): Promise<SavedProject<Report> | null>;
  save(name: string, body: ProjectBody, installs: Installs, at: number): Promise<void>;
  /** Does nothing if the project has been saved again or removed since `revision`. */
  keepJudgement(name: string, judged: Judged<Report>): Promise<void>;
  remove(name: string): Promise<boolean>;
  usesOf(packageName: string): Promise<Use[]>;
  installedIn(name: string): Promise<Use[]>;
}

const LISTED = ["project", "saved_at", "judged_at", "due_at", "summary"] as const;

const toListing = (row: Pick<Schema["projects"], (typeof LISTED)[number]>): ProjectListing => ({
  name: row.project,
  savedAt: row.saved_at,
  judgedAt: row.judged_at,
  dueAt: row.due_at,
  summary: JSON.parse(row.summary),
});

const toUse = ({ package: name, path, dev, auditable, ...row }: Schema["project_packages"]): Use => ({
  ...row,
  name,
  path: JSON.parse(path),
  dev: dev === 1,
  auditable: auditable === 1,
});

async function replaceInstalls(
  sql: Sql,
  project: string,
  { packages, partial }: Installs,
  at: number,
): Promise<void> {
  const idOf = (row: { package: string; version: string }): string => `${row.package}@${row.version}`;
  const stored = await sql
    .selectFrom("project_packages")
    .selectAll()
    .where("project", "=", project)
    .execute();
  const old = new Map(stored.map((row) => [idOf(row), row]));
  const rows = new Map(partial ? old : []);
  for (const { name, version, path, dev, auditable } of packages) {
    const key = { package: name, project, version };
    const since = old.get(idOf(key))?.since ?? at;
    rows.set(idOf(key), {
      ...key,
      path: JSON.stringify(path),
      dev: Number(dev),
      auditable: Number(auditable),
      since,
    });
  }
  await sql.deleteFrom("project_packages").where("project", "=", project).execute();
  for (const batch of inBatches([...rows.values()], ROWS_A_STATEMENT))
    await sql.insertInto("project_packages").values(batch).execute();
}

export function createProjects<Report>(db: Database): Projects<Report> {
  const read = (): Sql => db.readFrom([PROJECTS]);
  const write = <T>(name: string, work: (sql: Sql) => Promise<T>): Promise<T> =>
    db.writeTo([PROJECTS], work, `project ${name}`);
  const uses = async (column: "package" | "project", value: string): Promise<Use[]> => {
    const query = read().selectFrom("project_packages").selectAll().where(column, "=", value);
    return (await query.orderBy("project").orderBy("version").execute()).map(toUse);
  };
  return {
    list: async () =>
      (await read().selectFrom("projects").select(LISTED).orderBy("project").execute()).map(toListing),
    async get(name) {
      const row = await read()
        .selectFrom("projects")
        .selectAll()
        .where("project", "=", name)
        .executeTakeFirst();
      if (!row) return null;
      const report = row.report === null ? null : (JSON.parse(row.report) as Report);
      return { ...toListing(row), ...unpackJson<ProjectBody>(row.body), revision: row.revision, report };
    },
    save(name, content, installs, at) {
      const body = packJson(content);
      const revision = createHash("sha256").update(body).digest("base64url");
      const changed = { revision, saved_at: at, judged_at: null, due_at: at, body, report: null };
      return write(name, async (sql) => {
        await sql
          .insertInto("projects")
          .values({ project: name, summary: JSON.stringify(NO_SUMMARY), ...changed })
          .onConflict((conflict) => conflict.column("project").doUpdateSet(changed))
          .execute();
        await replaceInstalls(sql, name, installs, at);
      });
    },
    keepJudgement: (name, { revision, at, dueAt, report, summarise, installs }) =>
      write(name, async (sql) => {
        const same = { project: name, revision };
        const old = await sql
          .selectFrom("projects")
          .select("summary")
          .where((row) => row.and(same))
          .executeTakeFirst();
        if (!old) return;
        const summary = JSON.stringify(summarise(JSON.parse(old.summary)));
        await sql
          .updateTable("projects")
          .set({ judged_at: at, due_at: dueAt, summary, report: JSON.stringify(report) })
          .where("project", "=", name)
          .execute();
        if (installs) await replaceInstalls(sql, name, installs, at);
      }),
    remove: (name) =>
      write(name, async (sql) => {
        await sql.deleteFrom("project_packages").where("project", "=", name).execute();
        const removed = await sql
          .deleteFrom("projects")
          .where("project", "=", name)
          .returning("project")
          .execute();
        return removed.length > 0;
      }),
    usesOf: (packageName) => uses("package", packageName),
    installedIn: (name) => uses("project", name),
  };
}
