import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished, vi } from "vitest";
import { createTaskWorker, WorkerTimeout } from "./worker.ts";

// Answers with its thread's id, unless the task names a way to fail.
const THREAD = `
const { parentPort, threadId } = require("node:worker_threads");
parentPort.on("message", (task) => {
  if (task === "spin") for (;;);
  if (task === "crash") throw new Error("Crashed.");
  if (task === "exit") process.exit();
  parentPort.postMessage(task === "refuse" ? { error: "Refused." } : { value: [task, threadId] });
});
parentPort.postMessage({ ready: true });`;

function aWorker({ name = "thread", timeoutMs = 30_000 } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "pkgstats-"));
  writeFileSync(join(folder, "package.json"), "{}");
  writeFileSync(join(folder, "thread.js"), THREAD);
  const worker = createTaskWorker({ name, beside: pathToFileURL(join(folder, "a.js")).href, timeoutMs });
  onTestFinished(async () => {
    await worker.close();
    rmSync(folder, { recursive: true });
  });
  return worker;
}

it("gives each task its own answer from one thread, which outlives a refusal", async () => {
  const { run } = aWorker();
  const [first, refusal, last] = await Promise.all([run("a"), run("refuse").catch(String), run("b")]);
  expect([first[0], refusal, last]).toEqual(["a", "Error: Refused.", ["b", first[1]]]);
});

it.each([
  ["spin", WorkerTimeout, 1500],
  ["crash", "Crashed.", 30_000],
  ["exit", "stopped", 30_000],
])("fails the task %s alone, and runs the next in a new thread", async (task, error, timeoutMs) => {
  const { run } = aWorker({ timeoutMs });
  const [before, failing, after] = [run("a"), run(task), run("b")];
  await expect(failing).rejects.toThrow(error);
  expect((await after)[1]).not.toBe((await before)[1]);
});

it.each([
  ["ends an idle thread", false],
  ["keeps an idle thread when asked to", true],
])("%s", async (_, kept) => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const { run, keepAlive } = aWorker();
  const [, first] = await run("a");
  if (kept) keepAlive();
  for (const task of ["b", "c"]) {
    vi.advanceTimersByTime(60_000);
    expect((await run(task))[1] === first).toBe(kept);
  }
});

it("says when its file is absent", async () => {
  await expect(aWorker({ name: "absent" }).run("a")).rejects.toThrow("Cannot find module");
});

it("ends what runs and what waits when it is closed", async () => {
  const { run, close } = aWorker();
  await run("a");
  const tasks = Promise.allSettled([run("spin"), run("b")]);
  await close();
  expect((await tasks).map(({ status }) => status)).toEqual(["rejected", "rejected"]);
});
