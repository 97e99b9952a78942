// Remembers which registry each private package came from, and hides it under a configuration that lacks that registry.
import type { KyselyPlugin } from "kysely";
import {
  type Access,
  accessTo,
  hasOrigin,
  type Origin,
  type OriginSettings,
  originOf,
  scopeOfSubject,
} from "../model/package/origin.ts";
import { registryOfScope } from "../model/package/registries.ts";
import { inBatches } from "../model/paging.ts";
import type { Connection, Sql } from "./database.ts";
import type { Schema } from "./schema.ts";

/** The subject of a write that changes what is hidden. */
export const ORIGINS = ":origins";
const WATCHED = new Set([ORIGINS]);

/** What this process may not show. It is empty unless the store was filled under another configuration. */
export interface Concealed {
  subjects: ReadonlyMap<string, Exclude<Access, "visible">>;
  /** Scopes that were private where they were stored. */
  scopes: ReadonlyMap<string, Exclude<Access, "visible">>;
}

export interface Origins {
  concealed(): Promise<Concealed>;
  /** As of the last read from the store, which comes before any request to an upstream. */
  lastConcealed(): Concealed;
  /** Call inside the write that stores an upstream's answer about these subjects, none of them concealed. */
  record(sql: Sql, subjects: readonly string[]): Promise<void>;
  /** Call inside the write that stores a concealed package as its registry has now given it. */
  release(sql: Sql, subject: string): Promise<void>;
  /** For a store or a backup of format 1, which has no origins: takes them from the configuration. */
  assume(sql: Sql): Promise<void>;
}

type Row = Schema["origins"];

const toOrigin = (row: Omit<Row, "subject">): Origin => ({
  registry: row.registry,
  isDefault: row.is_default === 1,
  withCredentials: row.with_credentials === 1,
  inPrivateScope: row.in_private_scope === 1,
});

async function upsert(sql: Sql, rows: readonly Row[]): Promise<void> {
  for (const batch of inBatches(rows, 500)) {
    await sql
      .insertInto("origins")
      .values(batch)
      .onConflict((conflict) =>
        conflict.column("subject").doUpdateSet(({ ref }) => ({
          registry: ref("excluded.registry"),
          is_default: ref("excluded.is_default"),
          with_credentials: ref("excluded.with_credentials"),
          in_private_scope: ref("excluded.in_private_scope"),
        })),
      )
      .execute();
  }
}

/** Without `settings`, as for a tool that only copies the store, nothing is recorded or hidden. */
export function createOrigins(
  { nestedRead: read, changes }: Connection,
  settings: OriginSettings | null,
): Origins {
  const hasOwnRegistry = (scope: string | null): boolean =>
    settings !== null && registryOfScope(settings.registries, scope) !== settings.registries.main;

  function rowsFor(subjects: readonly string[]): Row[] {
    const byScope = new Map<string | null, Origin | null>();
    return [...new Set(subjects)].sort().flatMap((subject) => {
      const scope = scopeOfSubject(subject);
      if (!byScope.has(scope)) byScope.set(scope, settings && originOf(settings, scope));
      const origin = byScope.get(scope);
      if (!origin || !hasOrigin(subject)) return [];
      return {
        subject,
        scope: scope ?? "",
        registry: origin.registry,
        is_default: Number(origin.isDefault),
        with_credentials: Number(origin.withCredentials),
        in_private_scope: Number(origin.inPrivateScope),
      };
    });
  }

  /** Public packages that were stored before their scope was given a private registry. */
  async function namesakesIn(scope: string): Promise<string[]> {
    const rows = await read
      .selectFrom("documents")
      .select("subject")
      .distinct()
      // "0" is the character after "/".
      .where(({ eb, or }) =>
        or([
          eb("subject", "=", `@${scope}`),
          eb("subject", ">", `@${scope}/`).and("subject", "<", `@${scope}0`),
        ]),
      )
      .where("subject", "not in", read.selectFrom("origins").select("subject").where("scope", "=", scope))
      .execute();
    return rows.map(({ subject }) => subject);
  }

  async function findConcealed(): Promise<Concealed> {
    const subjects = new Map<string, "hidden" | "withheld">();
    const scopes = new Map<string, "hidden" | "withheld">();
    if (!settings) return { subjects, scopes };
    const groups = read
      .selectFrom("origins")
      .select(["scope", "registry", "is_default", "with_credentials", "in_private_scope"]);
    for (const group of await groups.distinct().execute()) {
      const access = accessTo(settings, group.scope || null, toOrigin(group));
      if (access === "visible") continue;
      if (group.in_private_scope) scopes.set(group.scope, access);
      const members = read.selectFrom("origins").select("subject");
      for (const { subject } of await members.where((row) => row.and(group)).execute())
        subjects.set(subject, access);
    }
    for (const scope of settings.privateScopes.filter(hasOwnRegistry))
      for (const subject of await namesakesIn(scope)) subjects.set(subject, "hidden");
    return { subjects, scopes };
  }

  let last: Concealed = { subjects: new Map(), scopes: new Map() };
  let loaded: { revision: number; concealed: Promise<Concealed> } | undefined;

  return {
    lastConcealed: () => last,
    concealed() {
      if (loaded && !changes.changedSince(loaded.revision, WATCHED)) return loaded.concealed;
      const own = { revision: changes.revision(), concealed: findConcealed() };
      loaded = own;
      own.concealed.then(
        (concealed) => {
          if (loaded === own) last = concealed;
        },
        () => {
          if (loaded === own) loaded = undefined;
        },
      );
      return own.concealed;
    },
    record: (sql, subjects) => upsert(sql, rowsFor(subjects)),
    async release(sql, subject) {
      await sql.deleteFrom("documents").where("subject", "=", subject).execute();
      await sql.deleteFrom("origins").where("subject", "=", subject).execute();
      await upsert(sql, rowsFor([subject]));
    },
    async assume(sql) {
      const rows = await sql.selectFrom("documents").select("subject").distinct().execute();
      const indexed = await sql
        .selectFrom("packages")
        .select("name")
        .where("described_at", "is not", null)
        .execute();
      await upsert(sql, rowsFor([...rows.map(({ subject }) => subject), ...indexed.map(({ name }) => name)]));
    },
  };
}

/** Every read of the store passes through this, so no query has to remember to leave concealed packages out. */
export const hidingRows = (origins: Origins): KyselyPlugin => ({
  transformQuery: ({ node }) => node,
  async transformResult({ result }) {
    const { subjects } = await origins.concealed();
    if (subjects.size === 0) return result;
    return { ...result, rows: result.rows.filter((row) => !subjects.has(`${row.name ?? row.subject}`)) };
  },
});
