// loggo beside winston and pino: JSON lines to a file, and calls at a disabled level.
import { once } from "node:events";
import { createWriteStream, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pino from "pino";
import winston from "winston";
import { JsonLinesTransport, Logger } from "../../packages/loggo/src/index.ts";
import type { Benchmark, Result } from "../result.ts";

const LINES = 20_000;
const WRITE_ROUNDS = 7;
const DISABLED_CALLS = 5_000_000;
const DISABLED_ROUNDS = 25;
const TEXT = "request served";

const fields = (id: number): object => ({
  id,
  path: "/packages/fernwick",
  status: 200,
  user: { plan: "free" },
});

/** Each resolves once all its lines are in the file. */
const writers = {
  async loggo(path: string): Promise<void> {
    const logger = new Logger("bench");
    logger.transports.json = new JsonLinesTransport({ path, level: "info" });
    for (let id = 0; id < LINES; id++) logger.info(TEXT, fields(id));
    await logger.flush();
  },
  async winston(path: string): Promise<void> {
    const stream = createWriteStream(path);
    const transport = new winston.transports.Stream({ stream });
    const format = winston.format.combine(winston.format.timestamp(), winston.format.json());
    const logger = winston.createLogger({
      format,
      defaultMeta: { source: "bench" },
      transports: [transport],
    });
    for (let id = 0; id < LINES; id++) logger.info(TEXT, fields(id));
    await Promise.all([once(transport, "finish"), logger.end()]);
    await once(stream.end(), "close");
  },
  async pino(path: string): Promise<void> {
    const file = pino.destination({ dest: path, sync: true, minLength: 4096 });
    const logger = pino({ base: { source: "bench" }, timestamp: pino.stdTimeFunctions.isoTime }, file);
    for (let id = 0; id < LINES; id++) logger.info(fields(id), TEXT);
    await Promise.all([once(file, "close"), file.end()]);
  },
};

async function linesPerSecond(write: (path: string) => Promise<void>, path: string): Promise<number> {
  const start = performance.now();
  await write(path);
  const seconds = (performance.now() - start) / 1000;
  const written = readFileSync(path, "utf8").split("\n").length - 1;
  rmSync(path);
  if (written !== LINES) throw new Error(`${write.name} wrote ${written} of ${LINES} lines.`);
  return LINES / seconds;
}

async function jsonLines(folder: string): Promise<Result> {
  const best = { loggo: 0, winston: 0, pino: 0 };
  for (let round = 0; round < WRITE_ROUNDS; round++) {
    for (const name of ["loggo", "winston", "pino"] as const) {
      best[name] = Math.max(best[name], await linesPerSecond(writers[name], join(folder, name)));
    }
  }
  const ratio = best.loggo / best.winston;
  const rate = (lines: number): string => `${Math.round(lines / 1000)}k`;
  return {
    name: "loggo: JSON lines to a file",
    measured: `${ratio.toFixed(1)}× winston (${rate(best.loggo)} against ${rate(best.winston)} lines/s; pino ${rate(best.pino)})`,
    target: "ahead of winston",
    outcome: ratio > 1 ? "met" : "missed",
  };
}

function nanosecondsPerCall(loop: () => void): number {
  const start = performance.now();
  loop();
  return ((performance.now() - start) * 1e6) / DISABLED_CALLS;
}

function disabledCall(): Result {
  const ours = new Logger("bench");
  ours.transports.console.level = "info";
  const theirs = pino({ level: "info" });
  // Two loops, so that each call site sees one logger, as it does in a program.
  const ourLoop = (): void => {
    for (let id = 0; id < DISABLED_CALLS; id++) ours.debug("request %d served", id);
  };
  const pinoLoop = (): void => {
    for (let id = 0; id < DISABLED_CALLS; id++) theirs.debug("request %d served", id);
  };
  const best = { loggo: Infinity, pino: Infinity };
  for (let round = 0; round < DISABLED_ROUNDS; round++) {
    best.loggo = Math.min(best.loggo, nanosecondsPerCall(ourLoop));
    best.pino = Math.min(best.pino, nanosecondsPerCall(pinoLoop));
  }
  const ratio = best.loggo / best.pino;
  return {
    name: "loggo: a disabled call",
    measured: `${ratio.toFixed(1)}× pino's time (${best.loggo.toFixed(2)} against ${best.pino.toFixed(2)} ns)`,
    target: "at most 2× pino's time",
    outcome: ratio <= 2 ? "met" : "missed",
  };
}

export const run: Benchmark = async () => {
  const folder = mkdtempSync(join(tmpdir(), "loggo-bench-"));
  try {
    return [disabledCall(), await jsonLines(folder)];
  } finally {
    rmSync(folder, { recursive: true });
  }
};
