// Hears which subjects every replica writes, so that no cached page outlives its data.
import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import pg from "pg";
import { orAfter } from "../../runtime/waiting.ts";
import { type ChangeRecorder, createChangeLog } from "../change-log.ts";
import type { Sql } from "../database.ts";
import { ORIGINS } from "../origins.ts";
import { cutOff } from "./pool.ts";

const CHANNEL = "pkgstats_changed";
const RECONNECT_MS = 1000;
const CLOSE_WAIT_MS = 500;
// PostgreSQL refuses a payload of 8,000 bytes.
const LONGEST_PAYLOAD_BYTES = 7900;

type Notice = [sender: string, subjects: readonly string[] | null];

export interface Notifications {
  changes: ChangeRecorder;
  /** The other replicas hear it when the transaction commits. */
  announce(transaction: Sql, subjects: readonly string[] | null): Promise<unknown>;
  close(): Promise<void>;
}

function readNotice(payload = ""): Notice {
  try {
    const [sender, subjects] = JSON.parse(payload);
    return [sender, Array.isArray(subjects) ? subjects : null];
  } catch {
    return ["", null];
  }
}

export function listenForWrites(config: pg.ClientConfig): Notifications {
  const self = randomUUID();
  let listening = false;
  let closed = false;
  let client: pg.Client;
  let retry: NodeJS.Timeout | undefined;
  // While LISTEN is disconnected, caching is off.
  const changes = createChangeLog(() => !listening);

  function hear({ payload }: pg.Notification): void {
    const [sender, subjects] = readNotice(payload);
    // Another replica may be configured with other registries.
    if (sender !== self) changes.record(subjects && [...subjects, ORIGINS]);
  }

  function listen(): void {
    const own = new pg.Client(config);
    client = own;
    const lost = (): void => {
      if (client !== own || retry || closed) return;
      listening = false;
      own.end().catch(() => {});
      retry = setTimeout(() => {
        retry = undefined;
        listen();
      }, RECONNECT_MS).unref();
    };
    own.on("notification", hear).on("error", lost).on("end", lost);
    own
      .connect()
      .then(() => own.query(`listen ${CHANNEL}`))
      .then(() => {
        changes.record(null);
        listening = true;
      }, lost);
  }

  listen();
  return {
    changes,
    announce(transaction, subjects) {
      const whole = JSON.stringify([self, subjects] satisfies Notice);
      const payload = Buffer.byteLength(whole) > LONGEST_PAYLOAD_BYTES ? JSON.stringify([self, null]) : whole;
      return sql`select pg_notify(${CHANNEL}, ${payload})`.execute(transaction);
    },
    async close() {
      closed = true;
      clearTimeout(retry);
      await orAfter(client.end(), CLOSE_WAIT_MS, undefined).catch(() => {});
      cutOff(client);
    },
  };
}
