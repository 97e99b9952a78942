import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { launchChromium } from "../../../test/support/chromium.ts";
import { describeInChromium } from "../../../test/support/machine.ts";
import { FileTransport, JsonLinesTransport, Logger } from "../src/index.ts";

const folder = mkdtempSync(join(tmpdir(), "loggo-"));
const read = (path) => readFileSync(path, "utf8");
const library = buildSync({
  entryPoints: [fileURLToPath(new URL("../src/index.ts", import.meta.url))],
  bundle: true,
  globalName: "loggo",
  write: false,
}).outputFiles[0].text;

function loggerWith(transports) {
  const logger = new Logger("db");
  Object.assign(logger.transports, transports);
  return logger;
}

afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

it("writes JSON lines with the time of the call, words as text and objects as data", async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: 0 });
  const lines = [];
  const write = (line) => nextTurn().then(() => lines.push(line));
  const logger = loggerWith({ json: new JsonLinesTransport({ level: "info", write }) });
  logger.warn("took %d ms", 7, { rows: 2n }, "today");
  logger.log('two\n"lines"');
  vi.setSystemTime(5000);
  await logger.flush();
  expect(lines).toEqual([
    '{"time":"1970-01-01T00:00:00.000Z","level":"Warning","source":"db","text":"took 7 ms today","data":[{"rows":"2"}]}',
    '{"time":"1970-01-01T00:00:00.000Z","level":"Log","source":"db","text":"two\\n\\"lines\\""}',
  ]);
});

it("has a whole burst in the file, in order, when its promise resolves", async () => {
  const path = join(folder, "new/folder/app.jsonl");
  const logger = loggerWith({ json: new JsonLinesTransport({ path, level: 0 }).createChild() });
  const texts = Array.from({ length: 3000 }, (_, id) => `é ${id}`);
  await texts.map((text) => logger.info(text))[0];
  expect(
    read(path)
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line).text),
  ).toEqual(texts);
});

it("appends to a file, and starts a new one after it is moved", async () => {
  const path = join(folder, "moved.log");
  writeFileSync(path, "earlier\n");
  const logger = loggerWith({ file: new FileTransport({ path, level: 0 }) });
  await logger.info("a");
  renameSync(path, `${path}.1`);
  await logger.info("b");
  expect([read(`${path}.1`), read(path)]).toEqual(["earlier\n[Info][db]a\n", "[Info][db]b\n"]);
});

it("refuses an unwritable path at once, and reports one that fails later", async () => {
  expect(() => new FileTransport({ path: folder })).toThrow('"path" cannot be written');
  const report = vi.spyOn(console, "error").mockImplementation(() => {});
  const logger = loggerWith({ file: new FileTransport({ path: join(folder, "gone/app.log"), level: 0 }) });
  rmSync(join(folder, "gone"), { recursive: true });
  await logger.info("x");
  expect(report).toHaveBeenCalledExactlyOnceWith(
    expect.stringContaining("FileTransport"),
    expect.objectContaining({ code: "ENOENT" }),
  );
});

it("loses nothing at process.exit", () => {
  const path = join(folder, "exit.log");
  const input = `${library}
    const { Logger, FileTransport } = loggo;
    Logger.use(new FileTransport({ path: ${JSON.stringify(path)}, level: 0 }));
    Logger.transports.console.level = 0;
    process.on("exit", () => Logger.info("c"));
    Logger.info("a");
    Logger.info("b");
    process.exit();`;
  const expected = "[Info][GLOBAL]a\n[Info][GLOBAL]b\n[Info][GLOBAL]c\n";
  expect([execFileSync(process.execPath, { input, encoding: "utf8" }), read(path)]).toEqual([
    expected,
    expected,
  ]);
});

describeInChromium("loggo in Chromium", () => {
  it("prints text and JSON lines, and says why there are no files", async ({ onTestFinished }) => {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const printed = [];
    page.on("console", (message) => printed.push(`${message.type()} ${message.text()}`));
    await page.addScriptTag({ content: library });
    await page.evaluate(async () => {
      const logger = new loggo.Logger("page");
      const loop = { n: 1n };
      loop.self = loop;
      logger.transports.console.level = "info";
      logger.debug("unseen");
      logger.warn("%s took %d", "it", 3, loop);
      logger.error(new Error("outer", { cause: new Error("inner") }));
      logger.transports.console = new loggo.JsonLinesTransport({ level: 0 });
      await logger.info("json", loop);
    });
    await expect(page.evaluate(() => new loggo.FileTransport({ path: "x" }))).rejects.toThrow(
      "needs a file system",
    );
    expect(printed).toEqual([
      'warning [Warning][page]it took 3 {"n":"1","self":"[Circular]"}',
      expect.stringMatching(/^error \[Error\]\[page\]Error: outer\n\s+at .*Caused by: Error: inner/s),
      expect.stringMatching(/^log \{"time":.*"text":"json","data":\[\{"n":"1","self":"\[Circular\]"\}\]\}$/),
    ]);
  });
});
