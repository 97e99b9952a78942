// Upstream rate limits that hold across replicas, on the database's clock.
import { sql } from "kysely";
import { createLocalPacer, intervalOf, type Pacer } from "../../model/pacer.ts";
import type { Sql } from "../database.ts";

const NOW = sql`(extract(epoch from clock_timestamp()) * 1000)::float8`;

/** While the database is away, each replica paces itself. */
export function createSharedPacer(db: Sql): Pacer {
  const local = createLocalPacer();
  return {
    async reserve(service, rate) {
      const interval = intervalOf(rate);
      const taken = sql<{ ahead: number }>`insert into rate_slots values (${service}, ${NOW} + ${interval})
        on conflict (service) do update set used_until = greatest(rate_slots.used_until, ${NOW}) + ${interval}
        returning used_until - ${NOW} as ahead`;
      return taken.execute(db).then(
        ({ rows }) => Math.max(0, (rows[0]?.ahead ?? 0) - rate.burst * interval),
        () => local.reserve(service, rate),
      );
    },
    async hold(service, rate, ms) {
      const until = sql`${NOW} + ${ms + (rate.burst - 1) * intervalOf(rate)}`;
      await sql`update rate_slots set used_until = greatest(used_until, ${until}) where service = ${service}`
        .execute(db)
        .catch(() => local.hold(service, rate, ms));
    },
  };
}
