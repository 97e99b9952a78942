// Upstream rate limits that hold across replicas, on the database's clock.
import { sql } from "kysely";
import { createLocalPacer, intervalOf, type Pacer } from "../../model/pacer.ts";
import type { Sql } from "../database.ts";

const NOW = sql`(extract(epoch from clock_timestamp()) * 1000)::float8`;

// If the server's clock has been set back since the row was written, the slots move back with it.
const USED_UNTIL = sql`(rate_slots.used_until - greatest(rate_slots.written_at - ${NOW}, 0))`;

/** While the database is away, each replica paces itself. */
export function createSharedPacer(db: Sql): Pacer {
  const local = createLocalPacer();
  return {
    async reserve(service, rate) {
      const interval = intervalOf(rate);
      const taken = sql<{
        ahead: number;
      }>`insert into rate_slots values (${service}, ${NOW} + ${interval}, ${NOW})
        on conflict (service) do update set used_until = greatest(${USED_UNTIL}, ${NOW}) + ${interval}, written_at = ${NOW}
        returning used_until - ${NOW} as ahead`;
      return taken.execute(db).then(
        ({ rows }) => Math.max(0, (rows[0]?.ahead ?? 0) - rate.burst * interval),
        () => local.reserve(service, rate),
      );
    },
    async hold(service, rate, ms) {
      const until = sql`${NOW} + ${ms + (rate.burst - 1) * intervalOf(rate)}`;
      await sql`update rate_slots set used_until = greatest(${USED_UNTIL}, ${until}), written_at = ${NOW}
        where service = ${service}`
        .execute(db)
        .catch(() => local.hold(service, rate, ms));
    },
  };
}
