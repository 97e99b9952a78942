import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Recorder, recordedLogger } from "../test/recorder.ts";
import Logger, { BaseTransport, ConsoleTransport, FileTransport, JsonLinesTransport } from "./index.ts";

afterEach(async () => {
  await Logger.flush();
  vi.restoreAllMocks();
  Logger.transports.console = new ConsoleTransport();
  delete Logger.transports.recorder;
  delete Logger.Levels.fatal;
});

function spyOnConsole() {
  const printed = [];
  for (const method of ["debug", "info", "warn", "error", "log"]) {
    vi.spyOn(console, method).mockImplementation((line) => printed.push(`${method} ${line}`));
  }
  return printed;
}

describe("the console", () => {
  it("gets nothing until it has a level, and then each line during its call", () => {
    const printed = spyOnConsole();
    const { trace, debug, info, warn, error, log, logMessage } = new Logger("db");
    error("unseen");
    log("unseen");
    Logger.transports.console.level = "trace";
    for (const method of [trace, debug, info, warn, error, log]) method("slow");
    logMessage(2.5, "slow");
    expect(printed).toEqual([
      "debug [Trace][db]slow",
      "debug [Debug][db]slow",
      "info [Info][db]slow",
      "warn [Warning][db]slow",
      "error [Error][db]slow",
      "log [Log][db]slow",
      "log [2.5][db]slow",
    ]);
  });

  it("gets the static methods as GLOBAL, with log passing any level", () => {
    const printed = spyOnConsole();
    Logger.transports.console.level = "ERROR";
    for (const method of [Logger.trace, Logger.debug, Logger.info, Logger.warn, Logger.error, Logger.log])
      method("x");
    expect(printed).toEqual(["error [Error][GLOBAL]x", "log [Log][GLOBAL]x"]);
  });
});

describe("levels", () => {
  it("are set by name in any case, and read as numbers", () => {
    expect(new BaseTransport().level).toBe(false);
    expect(new BaseTransport({ level: "Warning" }).level).toBe(3);
  });

  it("can be added", () => {
    Logger.Levels.fatal = 9;
    const { logger, lines } = recordedLogger(undefined, { level: "FATAL", format: "{level}" });
    logger.error();
    logger.logMessage("Fatal");
    expect(lines).toEqual(["Fatal"]);
  });

  it("can be a class field or a getter", () => {
    class WithField extends Recorder {
      level = "WARNING";
    }
    let threshold = 4;
    class WithGetter extends Recorder {
      get level() {
        return threshold;
      }
    }
    const logger = new Logger("db");
    const { field, getter } = Object.assign(logger.transports, {
      field: new WithField(),
      getter: new WithGetter(),
    });
    logger.info("a");
    threshold = 0;
    logger.info("b");
    expect([field.level, field.lines, getter.lines]).toEqual([3, [], ["[Info][db]b"]]);
  });

  it("take effect at the next call, after any series of changes to a child or its parent", () => {
    const level = fc.constantFrom(false, 0, 1, 2, 3, 4);
    const step = fc.tuple(fc.constantFrom("parent", "child", "unlink", "remove", "add"), level);
    fc.assert(
      fc.property(fc.array(step), (steps) => {
        const parent = new Recorder();
        const child = parent.createChild();
        const logger = new Logger("db");
        const model = { parent: false, child: undefined, added: false };
        for (const [change, value] of steps) {
          if (change === "parent") parent.level = model.parent = value;
          if (change === "child") child.level = model.child = value;
          if (change === "unlink" && delete child.level) model.child = undefined;
          if (change === "remove") model.added = !delete logger.transports.child;
          if (change === "add") model.added = Boolean(Object.assign(logger.transports, { child }));
          for (const method of ["trace", "debug", "info", "warn", "error"]) logger[method]();
          const threshold = model.child ?? model.parent;
          expect(parent.lines.splice(0)).toHaveLength(model.added && threshold !== false ? 5 - threshold : 0);
          expect(parent.level).toBe(model.parent);
        }
      }),
    );
  });
});

describe("transports", () => {
  const registration = { type: "transport", name: "recorder" };
  class ByObject extends Recorder {
    static __register = registration;
  }
  class ByFunction extends Recorder {
    static __register = () => registration;
  }

  it.each([ByObject, ByFunction, new ByObject()])(
    "given to use reach only loggers made afterwards",
    (transport) => {
      const earlier = new Logger("earlier");
      Logger.use(transport);
      const later = new Logger("later");
      Logger.transports.recorder.level = 0;
      earlier.info("x");
      later.info("x");
      expect(later.transports.recorder).toBeInstanceOf(Recorder);
      expect(Logger.transports.recorder.lines).toEqual(["[Info][later]x"]);
    },
  );

  it("of one logger stay with it", () => {
    const { lines } = recordedLogger();
    new Logger("other").error("x");
    Logger.error("x");
    expect(lines).toEqual([]);
  });

  it("follow their parent's format until they have one, and again once it is deleted", () => {
    const parent = new Recorder();
    const child = parent.createChild().createChild();
    parent.format = "parent";
    expect(child.format).toBe("parent");
    child.format = "child";
    expect([parent.format, child.format]).toEqual(["parent", "child"]);
    delete child.format;
    expect(child.format).toBe("parent");
  });

  it("get the level as a number, and the values themselves", () => {
    const received = [];
    const value = { a: 1 };
    recordedLogger(undefined, { log: (...call) => received.push(call) }).logger.logMessage(
      "info",
      "%o",
      value,
    );
    expect(received).toEqual([[2, "db", "%o", value]]);
    expect(received[0][3]).toBe(value);
  });

  it("skip a message when canLog says or promises false", async () => {
    const answers = [false, true, Promise.resolve(false), Promise.resolve(true)];
    const { logger, lines } = recordedLogger(undefined, { canLog: () => answers.shift() });
    await Promise.all(["a", "b", "c", "d"].map((text) => logger.info(text)));
    expect(lines).toEqual(["b", "d"]);
  });
});

it.each([
  ['Unknown level "loud"', RangeError, () => Logger.logMessage("loud")],
  ['Unknown level "constructor"', RangeError, () => new BaseTransport({ level: "constructor" })],
  ['"level"', TypeError, () => new BaseTransport({ level: true })],
  ['"level"', TypeError, () => Logger.logMessage(Number.NaN)],
  ['"format"', TypeError, () => new BaseTransport({ format: 1 })],
  ['"source"', TypeError, () => new Logger()],
  ['"__register"', TypeError, () => Logger.use(Recorder)],
  ['"__register"', TypeError, () => Logger.use(null)],
  ['"mine"', TypeError, () => Object.assign(new Logger("db").transports, { mine: Recorder })],
  ['"queueLimit"', RangeError, () => Object.assign(Logger, { queueLimit: 0 })],
  ['"levle"', TypeError, () => new ConsoleTransport({ levle: 1 })],
  ['"path"', TypeError, () => new FileTransport()],
  ['"write"', TypeError, () => new JsonLinesTransport({ write: process.stdout })],
  ['"path" or "write"', TypeError, () => new JsonLinesTransport({ path: "x", write() {} })],
])("names what is wrong: %s", (message, kind, mistake) => {
  expect(mistake).toThrow(kind);
  expect(mistake).toThrow(message);
});
