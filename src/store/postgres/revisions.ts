// Hears of every replica's writes, so that no cached page outlives its data.
import pg from "pg";
import { orAfter } from "../../runtime/waiting.ts";
import { cutOff } from "./pool.ts";

export const CHANNEL = "pkgstats_changed";
const RECONNECT_MS = 1000;
const CLOSE_WAIT_MS = 500;

export interface Revisions {
  current(): number;
  bump(): void;
  close(): Promise<void>;
}

export function watchRevisions(config: pg.ClientConfig): Revisions {
  let revision = 0;
  let listening = false;
  let closed = false;
  let client: pg.Client;
  let retry: NodeJS.Timeout | undefined;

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
    own
      .on("notification", () => revision++)
      .on("error", lost)
      .on("end", lost);
    own
      .connect()
      .then(() => own.query(`listen ${CHANNEL}`))
      .then(() => {
        revision++;
        listening = true;
      }, lost);
  }

  listen();
  return {
    // Deaf, it cannot vouch for anything, so every call gets a new number.
    current: () => (listening ? revision : ++revision),
    bump: () => void revision++,
    async close() {
      closed = true;
      clearTimeout(retry);
      await orAfter(client.end(), CLOSE_WAIT_MS, undefined).catch(() => {});
      cutOff(client);
    },
  };
}
