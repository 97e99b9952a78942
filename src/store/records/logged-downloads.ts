// Downloads counted from a registry's access logs.

import { sql as raw, type SelectQueryBuilder } from "kysely";
import type { Day, DayRange } from "../../model/day.ts";
import type { PackageName } from "../../model/package/names.ts";
import { inBatches } from "../../model/paging.ts";
import type { Database, Sql } from "../database.ts";
import type { Schema } from "../schema.ts";

interface LogLine {
  id: string;
  name: PackageName;
  version: string;
  day: Day;
}

export interface LoggedDownloads {
  /** Counts the lines not seen before, all or none, and returns how many they were. */
  add(batches: AsyncIterable<readonly LogLine[]>): Promise<number>;
  /** The days on which any download was logged, ascending. */
  days(): Promise<Day[]>;
  names(): Promise<PackageName[]>;
  daily(names: readonly string[], range: DayRange): Promise<{ name: string; day: string; count: number }[]>;
  byVersion(name: PackageName, range: DayRange): Promise<{ version: string; count: number }[]>;
}

// Every page asks for this, so it hops from day to day in the index instead of reading all of it.
const DISTINCT_DAYS = raw<{ day: Day }>`with recursive days (day) as (
    select min(day) from logged_downloads
    union all
    select (select min(day) from logged_downloads where day > days.day) from days where days.day is not null
  ) select day from days where day is not null order by day`;

async function addBatch(sql: Sql, lines: readonly LogLine[]): Promise<number> {
  const inserted = await sql
    .insertInto("log_lines")
    .values(lines.map(({ id }) => ({ id })))
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .execute();
  const unseen = new Set(inserted.map(({ id }) => id));
  const counts = new Map<string, Omit<LogLine, "id"> & { count: number }>();
  for (const { id, name, day, version } of lines) {
    const key = `${name} ${day} ${version}`;
    if (unseen.delete(id)) counts.set(key, { name, day, version, count: (counts.get(key)?.count ?? 0) + 1 });
  }
  if (counts.size === 0) return 0;
  await sql
    .insertInto("logged_downloads")
    .values([...counts.values()])
    .onConflict((conflict) =>
      conflict.columns(["name", "day", "version"]).doUpdateSet((row) => ({
        count: row("logged_downloads.count", "+", row.ref("excluded.count")),
      })),
    )
    .execute();
  return inserted.length;
}

const LOGS = [":logs"];

type Rows = SelectQueryBuilder<Schema, "logged_downloads", object>;

export function createLoggedDownloads({ read, readFrom, writeTo, isIn }: Database): LoggedDownloads {
  const all = (): Rows => readFrom(LOGS).selectFrom("logged_downloads");
  const within = ({ from, to }: DayRange): Rows => all().where("day", ">=", from).where("day", "<=", to);
  const count = read.fn.sum<number>("logged_downloads.count").as("count");
  return {
    add: (batches) =>
      writeTo(
        LOGS,
        async (sql) => {
          let added = 0;
          for await (const lines of batches) {
            for (const batch of inBatches(lines, 1000)) added += await addBatch(sql, batch);
          }
          return added;
        },
        "logs",
      ),
    days: async () => (await DISTINCT_DAYS.execute(readFrom(LOGS))).rows.map(({ day }) => day),
    names: async () =>
      (await all().select("name").distinct().execute()).map(({ name }) => name as PackageName),
    daily: (names, range) =>
      within(range)
        .select(["name", "day", count])
        .where(isIn("name", names))
        .groupBy(["name", "day"])
        .execute(),
    byVersion: (name, range) =>
      within(range).select(["version", count]).where("name", "=", name).groupBy("version").execute(),
  };
}
