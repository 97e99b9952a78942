// The bytes that a package takes in either database, from which docs/deploying.md sizes a store.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { formatBytes } from "../src/model/text/format.ts";
import { openStore } from "../src/store/store.ts";
import { downloads } from "../test/operations/log-lines.ts";
import { addSampleWorld, SAMPLE } from "../test/sample/world.ts";
import { postgresPath, startPostgres } from "../test/support/postgres.ts";
import { runProgram } from "../test/support/program.ts";
import type { Benchmark, Result } from "./result.ts";
import { type Rig, timedGet, verdict, withRig } from "./rig.ts";
import { CATALOGUE, catalogueRows, skippedWithoutCatalogue } from "./search/catalogue.ts";

const WHOLE_REGISTRY = 4_000_000;
const DEFAULT_CAP_BYTES = 4_000_000_000;

type Env = Record<string, string>;

interface Use {
  name: string;
  budget: number;
  /** Fills the store, and gives the number of things that it added. */
  fill(rig: Rig, env: Env): Promise<number>;
}

async function command(env: Env, ...args: string[]): Promise<void> {
  const { status, stderr } = await runProgram(args, env);
  if (status !== 0) throw new Error(`pkgstats ${args[0]} failed: ${stderr}`);
}

const INDEXED: Use = {
  name: "a package in the index (real catalogue)",
  budget: DEFAULT_CAP_BYTES / WHOLE_REGISTRY,
  fill: (_rig, env) => command(env, "import", CATALOGUE).then(() => catalogueRows().length),
};

const OPENED: Use = {
  name: "a package whose page was opened (made-up sample)",
  budget: 50_000,
  async fill({ serve }, env) {
    const { url, stop } = await serve({ ...env, PKGSTATS_CHANGES_URL: "off" });
    for (const name of SAMPLE.names) {
      // The API waits for what the page would leave to load behind it.
      for (const path of [`/api/v1/packages/${name}`, `/api/v1/readme/${name}`, `/pkg:${name}`]) {
        const { status } = await timedGet(url + path);
        if (status !== 200) throw new Error(`${path} gave ${status}.`);
      }
    }
    await stop();
    return SAMPLE.names.length;
  },
};

const LOGGED: Use = {
  name: "a download from an access log (made up)",
  budget: 150,
  async fill(_rig, env) {
    const lines = Array.from({ length: 3000 }, (_, at) =>
      downloads(`part-${at % 100}`, 1 + Math.floor(at / 100), 20),
    ).flat();
    const path = join(env.HOME ?? "", "access.log");
    writeFileSync(path, lines.join("\n"));
    await command(env, "import-logs", path);
    return lines.length;
  },
};

async function bytesIn(database: string): Promise<number> {
  const { db } = await openStore(database);
  try {
    if (db.dialect === "sqlite") return await db.bytesOver(0);
    const size = sql<{ bytes: number }>`select sum(pg_total_relation_size(oid)) as bytes
      from pg_class where relkind = 'r' and relnamespace = current_schema()::regnamespace`;
    return (await size.execute(db.read)).rows[0]?.bytes ?? Number.NaN;
  } finally {
    await db.close();
  }
}

async function measure(
  rig: Rig,
  { name, budget, fill }: Use,
  dialect: string,
  database: string,
): Promise<Result> {
  const empty = await bytesIn(database);
  const count = await fill(rig, { ...rig.env, PKGSTATS_DATABASE: database });
  const each = ((await bytesIn(database)) - empty) / count;
  return {
    name: `Store size on ${dialect}: ${name}`,
    measured: `${Math.round(each)} bytes, over ${count}`,
    target: `at most ${formatBytes(budget)}`,
    outcome: verdict(each <= budget),
  };
}

export const run: Benchmark = () =>
  withRig(async (rig) => {
    addSampleWorld(rig.up, Date.now());
    const skipped = skippedWithoutCatalogue(`Store size: ${INDEXED.name}`);
    const results = skipped ?? [];
    const postgres = postgresPath ? await startPostgres() : null;
    for (const [index, use] of [...(skipped ? [] : [INDEXED]), OPENED, LOGGED].entries()) {
      results.push(await measure(rig, use, "SQLite", join(rig.env.HOME ?? "", `${index}.db`)));
      if (postgres) results.push(await measure(rig, use, "PostgreSQL", await postgres.createDatabase()));
    }
    await postgres?.close();
    if (!postgres)
      results.push({
        name: "Store size on PostgreSQL",
        measured: "not installed",
        target: "",
        outcome: "skipped",
      });
    return results;
  });
