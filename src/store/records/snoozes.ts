// Snoozes: one row for each package and kind of reason, holding its items.
import type { Snooze, SnoozedItem } from "../../model/attention/snooze.ts";
import type { Day } from "../../model/day.ts";
import type { Database, Sql } from "../database.ts";

export interface Snoozes {
  /** Soonest to end first. */
  standing(today: Day): Promise<Snooze[]>;
  /** Other items of that package and kind keep their own days. */
  add(snooze: Snooze, today: Day): Promise<void>;
  remove(name: string, kind: string): Promise<void>;
}

const SNOOZES = [":snoozes"];

const itemsIn = (json: string | null | undefined): SnoozedItem[] | null => (json ? JSON.parse(json) : null);

async function add(sql: Sql, { name, kind, until: day, items: given }: Snooze, today: Day): Promise<void> {
  const old = await sql
    .selectFrom("snoozes")
    .select("items")
    .where((row) => row.and({ name, kind }))
    .executeTakeFirst();
  const kept = (itemsIn(old?.items) ?? []).filter(
    ({ id, until }) => until > today && !given?.some((each) => each.id === id),
  );
  const until = [day, ...kept.map((item) => item.until)].sort().at(-1) ?? day;
  const items = given || kept.length > 0 ? JSON.stringify([...kept, ...(given ?? [])]) : null;
  await sql
    .insertInto("snoozes")
    .values({ name, kind, until, items })
    .onConflict((conflict) => conflict.columns(["name", "kind"]).doUpdateSet({ until, items }))
    .execute();
}

export const createSnoozes = ({ readFrom, writeTo }: Database): Snoozes => ({
  async standing(today) {
    const rows = await readFrom(SNOOZES)
      .selectFrom("snoozes")
      .selectAll()
      .where("until", ">", today)
      .orderBy("until")
      .orderBy("name")
      .execute();
    return rows.map(({ name, kind, until, items }) => ({
      name,
      kind,
      until: until as Day,
      items: itemsIn(items)?.filter((item) => item.until > today) ?? null,
    }));
  },
  add: (snooze, today) => writeTo(SNOOZES, (sql) => add(sql, snooze, today), "snoozes"),
  async remove(name, kind) {
    await writeTo(SNOOZES, (sql) =>
      sql
        .deleteFrom("snoozes")
        .where((row) => row.and({ name, kind }))
        .execute(),
    );
  },
});
