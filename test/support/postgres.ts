// A throwaway PostgreSQL cluster on loopback, from the programs on this machine.
import { execFile, execFileSync, type SpawnOptions } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { freePort } from "../stand-ins/free-port.ts";

const DEBIAN_ROOT = "/usr/lib/postgresql";
const LOCALE = process.platform === "darwin" ? "en_US.UTF-8" : "C.UTF-8";
const SETTINGS = [
  "listen_addresses=127.0.0.1",
  "unix_socket_directories=",
  "fsync=off",
  "full_page_writes=off",
  "shared_buffers=32MB",
  "max_connections=300",
];

function debianFolders(): string[] {
  const versions = existsSync(DEBIAN_ROOT) ? readdirSync(DEBIAN_ROOT) : [];
  return versions.sort((a, b) => Number(b) - Number(a)).map((version) => join(DEBIAN_ROOT, version, "bin"));
}

/** The folder that holds PostgreSQL's server programs, or `undefined` where there is none. */
export const postgresPath: string | undefined = [
  ...debianFolders(),
  ...(process.env.PATH ?? "").split(delimiter),
].find((folder) => ["initdb", "pg_ctl"].every((program) => existsSync(join(folder, program))));

export interface Postgres {
  /** The cluster's own database, from which others are made. */
  url: string;
  /** The `postgres://` URL of a new, empty database. */
  createDatabase(): Promise<string>;
  /** Ends open connections, and keeps the data. */
  stop(): Promise<void>;
  /** Starts again on the same port. */
  start(): Promise<void>;
  /** Stops, and deletes the data. */
  close(): Promise<void>;
}

async function administer(cluster: string, statement: string): Promise<void> {
  const client = new pg.Client(cluster);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

export async function createDatabase(cluster: string): Promise<string> {
  const name = `test_${randomBytes(6).toString("hex")}`;
  await administer(cluster, `create database ${name}`);
  return new URL(name, cluster).href;
}

export const dropDatabase = (url: string): Promise<void> =>
  administer(new URL("postgres", url).href, `drop database ${new URL(url).pathname.slice(1)} with (force)`);

// PostgreSQL refuses to run as root.
function unprivilegedOwner(): { uid: number; gid: number } | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string): number => Number(execFileSync("id", [flag, "postgres"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

export async function startPostgres(): Promise<Postgres> {
  if (!postgresPath) throw new Error("PostgreSQL is not installed: no initdb and pg_ctl were found.");
  const folder = mkdtempSync(join(tmpdir(), "pkgstats-postgres-"));
  const owner = unprivilegedOwner();
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const log = join(folder, "server.log");
  const options: SpawnOptions = {
    ...owner,
    cwd: folder,
    env: { PATH: process.env.PATH, PGDATA: join(folder, "data") },
  };
  const pgCtl = join(postgresPath, "pg_ctl");
  const run = (program: string, args: string[]) => promisify(execFile)(program, args, options);

  await run(join(postgresPath, "initdb"), [
    "-U",
    "postgres",
    "-A",
    "trust",
    "-E",
    "UTF8",
    `--locale=${LOCALE}`,
    "--no-sync",
  ]);
  const port = await freePort();
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  let running = false;

  async function start(): Promise<void> {
    if (running) return;
    const settings = [...SETTINGS, `port=${port}`].map((setting) => `-c ${setting}`).join(" ");
    await run(pgCtl, ["start", "--wait", "-l", log, "-o", settings]).catch((cause) => {
      throw new Error(`PostgreSQL did not start:\n${existsSync(log) ? readFileSync(log) : ""}`, { cause });
    });
    running = true;
  }

  // Synchronous, so that it can also run as the process exits.
  function discard(): void {
    process.off("exit", discard);
    if (running) execFileSync(pgCtl, ["stop", "--wait", "-m", "immediate"], options);
    running = false;
    rmSync(folder, { recursive: true, force: true });
  }

  process.on("exit", discard);
  await start();
  return {
    start,
    async stop() {
      if (running) await run(pgCtl, ["stop", "--wait", "-m", "fast"]);
      running = false;
    },
    url,
    createDatabase: () => createDatabase(url),
    close: async () => discard(),
  };
}
