// Kysely on a pool of connections, with the server's faults as `StoreError`.
import { Kysely, PostgresDialect, type PostgresPoolClient } from "kysely";
import pg from "pg";
import { orAfter } from "../../runtime/waiting.ts";
import { type Sql, StoreError } from "../database.ts";

const CLOSE_WAIT_MS = 500;

// Counts and instants fit a double, and are wanted as numbers.
const NUMBERS: number[] = [pg.types.builtins.INT8, pg.types.builtins.NUMERIC];
const types = {
  getTypeParser: (oid: number) => (NUMBERS.includes(oid) ? Number : pg.types.getTypeParser(oid)),
};

// SQLSTATE classes that are faults in our own SQL, not in the server.
const OUR_FAULT = /^(22|23|42(?!501))/;
const NAME_TAKEN = "42P07";

const UNTRUSTED_CERTIFICATE = /^(SELF_SIGNED_CERT|DEPTH_ZERO_SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY))/;

/** The driver verifies the server in all of these modes, and warns at length unless the address says so. */
export const withExplicitSslMode = (address: string): string =>
  address.includes("uselibpqcompat=true")
    ? address
    : address.replace(/(?<=[?&]sslmode=)(?:prefer|require|verify-ca)(?=&|$)/, "verify-full");

function explain(error: unknown): never {
  if (!(error instanceof pg.DatabaseError)) {
    const reason = (error as { code?: string }).code ?? "no answer";
    if (UNTRUSTED_CERTIFICATE.test(reason)) {
      throw new StoreError(
        `The database's certificate is not signed by an authority that this machine trusts (${reason}). Add sslrootcert=<your provider's CA file> to its address.`,
        { cause: error },
      );
    }
    throw new StoreError(`The database is not available (${reason}).`, { cause: error });
  }
  if (error.code === NAME_TAKEN) {
    throw new StoreError(
      `The database holds another program's tables (${error.message}). Give Pkg Stats a database of its own. Nothing was changed.`,
    );
  }
  if (OUR_FAULT.test(error.code ?? "")) throw error;
  throw new StoreError(`The database is not available (${error.message}).`, { cause: error });
}

/** PostgreSQL's text cannot hold U+0000, which a visitor or a package may send. */
const storable = (value: unknown): unknown =>
  typeof value === "string"
    ? value.replaceAll("\0", "\uFFFD")
    : Array.isArray(value)
      ? value.map(storable)
      : value;

async function connect(pool: pg.Pool): Promise<PostgresPoolClient> {
  const client = await pool.connect().catch(explain);
  let broken = false;
  const query = (text: string, values: unknown[] = []): Promise<unknown> =>
    client.query(text, values.map(storable)).catch((error: unknown) => {
      broken ||= !(error instanceof pg.DatabaseError);
      return explain(error);
    });
  return { query, release: () => client.release(broken) } as PostgresPoolClient;
}

/** Ends a connection without a goodbye, which a silent server would never answer. */
export const cutOff = (client: pg.Client): void => void client.connection.stream.destroy();

/** `destroy` does not wait long for a query that waits for a lock, or for a server that has gone silent. */
export function openPool(config: pg.PoolConfig): Sql {
  const pool = new pg.Pool({ ...config, types });
  const clients = new Set<pg.Client>();
  // A lost connection fails the query that uses it; the event needs no more than a listener.
  pool.on("error", () => {});
  pool.on("connect", (pooled) => {
    const client = pooled as unknown as pg.Client;
    clients.add(client.on("error", () => {}).on("end", () => clients.delete(client)));
  });
  async function end(): Promise<void> {
    await orAfter(pool.end(), CLOSE_WAIT_MS, undefined);
    clients.forEach(cutOff);
  }
  return new Kysely({ dialect: new PostgresDialect({ pool: { connect: () => connect(pool), end } }) });
}
