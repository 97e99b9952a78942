import { setImmediate as nextTurn } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { Recorder, recordedLogger } from "../test/recorder.ts";
import { BaseTransport, Logger } from "./index.ts";

const DEFAULT_LIMIT = Logger.queueLimit;

class Slow extends Recorder {
  async log(...call) {
    await nextTurn();
    super.log(...call);
  }
}

beforeEach(() => {
  vi.spyOn(console, "error").mockImplementation(() => {});
});
afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
  Logger.queueLimit = DEFAULT_LIMIT;
});

it("keeps call order across loggers, whichever transports are slow or fail", async () => {
  const behaviours = {
    quick: (finish) => finish(),
    slow: (finish) => nextTurn().then(finish),
    throws: (finish) => JSON.parse(`broken ${finish()}`),
    rejects: (finish) => nextTurn().then(() => Promise.reject(finish())),
  };
  const behaviour = fc.constantFrom(...Object.keys(behaviours));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.nat(1), behaviour, behaviour, fc.boolean())), async (calls) => {
      console.error.mockClear();
      const written = [[], []];
      const loggers = [new Logger("a"), new Logger("b")];
      for (const side of [0, 1]) {
        const log = (_level, _source, id, kinds) => behaviours[kinds[side]](() => written[side].push(id));
        for (const logger of loggers)
          logger.transports[side] = Object.assign(new BaseTransport({ level: 0 }), { log });
      }
      for (const [id, [logger, first, second, pause]] of calls.entries()) {
        loggers[logger].info(id, [first, second]);
        if (pause) await null;
      }
      await Logger.flush();
      expect(written).toEqual([[...calls.keys()], [...calls.keys()]]);
      expect(console.error).toHaveBeenCalledTimes(
        calls.flat().filter((kind) => /throws|rejects/.test(kind)).length,
      );
    }),
  );
});

it("resolves a call, even a disabled one, only when later messages are written too", async () => {
  const { logger, lines } = recordedLogger(new Slow(), { level: "info" });
  const first = logger.info("a");
  const disabled = logger.debug("never");
  logger.info("b");
  expect(await Promise.race([first, disabled]).then(() => [...lines])).toEqual(["a", "b"]);
});

it("fixes the time and the level at the call", async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: 1 });
  const { logger, lines, transport } = recordedLogger(new Slow(), { format: "{ms}" });
  logger.info();
  vi.setSystemTime(2);
  logger.info();
  vi.setSystemTime(3);
  transport.level = false;
  await logger.info();
  expect(lines).toEqual(["001", "002"]);
});

it("writes to quick transports during the call, beside a slow one", async () => {
  const { logger } = recordedLogger(new Slow());
  logger.transports.quick = new Recorder({ level: 0 });
  const written = logger.info("x");
  expect(logger.transports.quick.lines).toHaveLength(1);
  await written;
});

it("puts a message logged by a transport after the one being written", async () => {
  const { logger, lines, transport } = recordedLogger();
  transport.log = (_level, _source, text) => {
    if (text === "outer") logger.info("inner");
    lines.push(text);
  };
  await logger.info("outer");
  expect(lines).toEqual(["outer", "inner"]);
});

it("flushes a burst once, waits for it, and outlives a flush that fails", async () => {
  const batches = [];
  const { logger, lines, transport } = recordedLogger();
  transport.flush = () => nextTurn().then(() => batches.push(lines.splice(0)));
  logger.info("a");
  logger.info("b");
  await logger.flush();
  expect(batches).toEqual([["a", "b"]]);
  transport.flush = () => Promise.reject(new Error("offline"));
  await logger.info("c");
  expect(console.error).toHaveBeenCalledExactlyOnceWith(
    expect.stringContaining("Recorder"),
    new Error("offline"),
  );
});

it("drops the newest messages when full, says how many, and recovers", async () => {
  Logger.queueLimit = 2;
  const droppedBefore = Logger.dropped;
  const { logger, lines } = recordedLogger(new Slow());
  await Promise.all([..."abcdef"].map((text) => logger.info(text)));
  await logger.info("g");
  expect([lines.join(""), Logger.dropped - droppedBefore]).toEqual(["abcg", 3]);
  expect(console.error.mock.calls).toEqual([
    [expect.stringContaining("full")],
    [expect.stringContaining("dropped: 3")],
  ]);
});

it("ends when a failure is reported to a console that is the failing logger", async () => {
  const { logger } = recordedLogger(new BaseTransport());
  console.error.mockImplementation(logger.error);
  await logger.info("x");
  expect(console.error.mock.calls).toEqual([
    [expect.any(String), new Error("BaseTransport must implement log(level, source, ...message).")],
  ]);
});
