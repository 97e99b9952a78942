// The scorer beside native XGBoost and the original: 200 trees of depth 6, 50 features, one thread.
// Contenders take turns, and each keeps its best round.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { type Row, Scorer } from "../../packages/xgboost-scorer/src/index.ts";
import { sharedPath } from "../../test/support/shared-path.ts";
import type { Benchmark, Result } from "../result.ts";

const BATCH = { name: "xgboost-scorer: batch against native XGBoost", least: 1.5 };
const ROWS = { name: "xgboost-scorer: array of object rows against the original", least: 20 };
const SINGLE = { name: "xgboost-scorer: one object row at a time against the original", least: 20 };

const ROUNDS = 25;
const BATCH_REPEATS = 5;
const PYTHONS = ["/usr/bin/python3", "python3"];

type Goal = typeof BATCH;
/** Runs one round, and gives rows per second. */
type Contender = () => Promise<number>;

interface Reference {
  rows: (number | null)[][];
  predictions: number[];
}

const vectorPath = (name: string): string => sharedPath(`libraries/vectors/xgboost/bench-${name}.json.gz`);
const readVector = <T>(name: string): T => JSON.parse(gunzipSync(readFileSync(vectorPath(name))).toString());

function timed(rowCount: number, work: () => unknown): Contender {
  return async () => {
    const start = performance.now();
    await work();
    return (rowCount * 1000) / (performance.now() - start);
  };
}

async function race(goal: Goal, ours: Contender, theirs: Contender): Promise<Result> {
  let ourBest = 0;
  let theirBest = 0;
  for (let round = 0; round < ROUNDS; round++) {
    ourBest = Math.max(ourBest, await ours());
    theirBest = Math.max(theirBest, await theirs());
  }
  const ratio = ourBest / theirBest;
  const thousands = (rate: number): string => `${(rate / 1000).toFixed(1)}k`;
  return {
    name: goal.name,
    measured: `${ratio.toFixed(1)}× (${thousands(ourBest)} against ${thousands(theirBest)} rows/s)`,
    target: `at least ${goal.least}×`,
    outcome: ratio >= goal.least ? "met" : "missed",
  };
}

function skipped(goal: Goal, reason: string): Result {
  return { name: goal.name, measured: reason, target: `at least ${goal.least}×`, outcome: "skipped" };
}

function requireRight(scores: ArrayLike<number>, { predictions }: Reference): void {
  const wrong = predictions.findIndex(
    (expected, row) => !(Math.abs((scores[row] as number) - expected) <= 1e-6),
  );
  if (wrong >= 0) throw new Error(`Row ${wrong} scored ${scores[wrong]}, not ${predictions[wrong]}.`);
}

async function againstNative(reference: Reference): Promise<Result> {
  const python = PYTHONS.find((command) => spawnSync(command, ["-c", "import xgboost"]).status === 0);
  if (!python) return skipped(BATCH, "python3-xgboost is not installed");

  const scorer = await Scorer.create(readVector<object>("model"));
  const rows = Array.from({ length: BATCH_REPEATS }, () => reference.rows).flat();
  const values = Float32Array.from(rows.flat(), (value) => value ?? Number.NaN);
  requireRight(scorer.scoreBatch(values, rows.length), reference);

  const script = fileURLToPath(new URL("xgboost-native.py", import.meta.url));
  const native = spawn(python, [script, vectorPath("model"), vectorPath("rows"), String(BATCH_REPEATS)], {
    env: { ...process.env, OMP_NUM_THREADS: "1" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const replies = createInterface(native.stdout)[Symbol.asyncIterator]();
  const nextReply = async (): Promise<string> => {
    const reply = await replies.next();
    if (reply.done) throw new Error("Native XGBoost stopped before it answered.");
    return reply.value;
  };
  try {
    const version = await nextReply();
    const ours = timed(rows.length, () => scorer.scoreBatch(values, rows.length));
    return await race({ ...BATCH, name: `${BATCH.name} ${version}` }, ours, async () => {
      native.stdin.write("\n");
      return rows.length / Number(await nextReply());
    });
  } finally {
    native.stdin.end();
  }
}

async function againstOriginal(reference: Reference): Promise<Result[]> {
  const Original: typeof Scorer = createRequire(import.meta.url)("xgboost-scorer").default;
  const dump = readVector<object>("dump");
  const [scorer, original] = await Promise.all([Scorer.create(dump), Original.create(dump)]);
  const rows: Row[] = reference.rows.map((values) =>
    Object.fromEntries(values.flatMap((value, column) => (value === null ? [] : [[`f${column}`, value]]))),
  );
  const oneAtATime = (subject: Scorer): number[] => rows.map((row) => subject.scoreSingleInstance(row));
  requireRight(await scorer.score(rows), reference);
  requireRight(oneAtATime(scorer), reference);

  const both = (work: (subject: Scorer) => unknown): [Contender, Contender] => [
    timed(rows.length, () => work(scorer)),
    timed(rows.length, () => work(original)),
  ];
  return [
    await race(ROWS, ...both((subject) => subject.score(rows))),
    await race(SINGLE, ...both(oneAtATime)),
  ];
}

export const run: Benchmark = async () => {
  if (!existsSync(vectorPath("model"))) {
    return [BATCH, ROWS, SINGLE].map((goal) => skipped(goal, "the ../shared folder is absent"));
  }
  const reference = readVector<Reference>("rows");
  return [await againstNative(reference), ...(await againstOriginal(reference))];
};
