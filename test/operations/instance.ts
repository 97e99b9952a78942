// The built program with a store and stand-ins of its own, and ways to catch it in the middle of a write.
import { execFileSync } from "node:child_process";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { openStore, type Store } from "../../src/store/store.ts";
import { startPrograms } from "../jobs/programs.ts";
import { aFolder } from "../support/database.ts";
import type { Running } from "../support/program.ts";

export async function anInstance(database: string) {
  const programs = await startPrograms(database);

  /**
   * Starts a command on a named pipe, and resolves once it has read nearly all of `text`. The command then
   * waits for more, inside its transaction, until `finish`.
   */
  async function feed(
    command: string,
    text: string,
  ): Promise<Running & { finish(): Promise<number | null> }> {
    const path = join(aFolder(), "input");
    execFileSync("mkfifo", [path]);
    const running = await programs.spawn(command, path);
    const pipe = await open(path, "w");
    onTestFinished(() => pipe.close());
    await pipe.writeFile(text);
    return { ...running, finish: () => pipe.close().then(() => running.exited) };
  }

  return { ...programs, feed };
}

/** Many times what a pipe and the reader's buffers hold. */
export const aLongCatalogue = (): string =>
  `name,description\n${Array.from({ length: 6000 }, (_, index) => `made-up-${index},${"padding ".repeat(20)}\n`).join("")}`;

export async function inStore<T>(database: string, look: (store: Store) => Promise<T>): Promise<T> {
  const store = await openStore(database);
  return look(store).finally(() => store.db.close());
}

export const watchedIn = (database: string): Promise<string[]> =>
  inStore(database, async ({ watchlist }) => (await watchlist.all()).map(({ subject }) => subject));

export const statusOf = async (url: string, init?: RequestInit): Promise<number> =>
  (await fetch(url, init)).status;
