import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished, vi } from "vitest";
import { BACKGROUND } from "./flights.ts";
import { createPool } from "./pool.ts";
import { WorkerOutOfMemory, WorkerTimeout } from "./thread.ts";

// Answers with its thread's id, unless the task names a way to fail.
const THREAD = `
const { parentPort, threadId } = require("node:worker_threads");
parentPort.on("message", ({ input: task, answer }) => {
  if (answer) return parentPort.postMessage({ value: answer });
  if (task === "bloat") return parentPort.postMessage({ value: [task, threadId], heapBytes: 1e8 });
  if (task === "ask") return parentPort.postMessage({ id: 1, question: "Why?" });
  if (task === "grow") for (const held = []; ; ) held.push(new Array(100_000).fill(1.5));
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
  const pool = createPool();
  const task = { worker: name, beside: pathToFileURL(join(folder, "a.js")).href, timeoutMs, memoryMb: 32 };
  onTestFinished(async () => {
    await pool.close();
    rmSync(folder, { recursive: true });
  });
  return {
    run: (input, options?) => pool.run({ ...task, heavy: options?.heavy }, input, options),
    keepReady: () => pool.keepReady(task),
    close: pool.close,
  };
}

/** A job that holds its thread until it is let go. */
function held(run, options) {
  const [asked, answered] = [new AbortController(), new AbortController()];
  const [running, done] = [once(asked.signal, "abort"), once(answered.signal, "abort")];
  async function answer() {
    asked.abort();
    await done;
    return "Done.";
  }
  const result = run("ask", { ...options, answer });
  result.catch(() => {});
  return { running, result, letGo: () => answered.abort() };
}

it("runs small work while large work of its kind holds a thread and more of it waits", async () => {
  const { run } = aWorker();
  const large = held(run, { bytes: 2_000_000 });
  const order = [];
  const next = run("large", { bytes: 2_000_000 }).then(() => order.push("large"));
  await large.running;
  await run("small").then(() => order.push("small"));
  large.letGo();
  await next;
  expect(order).toEqual(["small", "large"]);
});

it("takes a visitor's work first, and then the smaller", async () => {
  const { run } = aWorker();
  const first = held(run, {});
  await first.running;
  const order = [];
  const jobs = Object.entries({
    background: { urgency: BACKGROUND },
    larger: { bytes: 9 },
    smaller: { bytes: 1 },
  });
  const all = Promise.all(jobs.map(([name, options]) => run(name, options).then(() => order.push(name))));
  first.letGo();
  await all;
  expect(order).toEqual(["smaller", "larger", "background"]);
});

it("keeps a thread for a visitor's analysis while background analyses queue", async () => {
  const { run } = aWorker();
  const [first] = [1, 2].map(() => held(run, { heavy: true, urgency: BACKGROUND }));
  await first.running;
  expect((await run("mine", { heavy: true }))[0]).toBe("mine");
});

it("does not count a wait for the main thread against the time limit", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const job = held(aWorker().run, {});
  await job.running;
  vi.advanceTimersByTime(60_000);
  job.letGo();
  expect(await job.result).toBe("Done.");
});

it("gives each task its own answer from one thread, which outlives a refusal", async () => {
  const { run } = aWorker();
  const [first, refusal, last] = await Promise.all([run("a"), run("refuse").catch(String), run("b")]);
  expect([first[0], refusal, last]).toEqual(["a", "Error: Refused.", ["b", first[1]]]);
});

it.each([
  ["spin", WorkerTimeout, 1500],
  ["grow", WorkerOutOfMemory, 30_000],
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
  const { run, keepReady } = aWorker();
  const [, first] = await run("a");
  if (kept) keepReady();
  for (const task of ["b", "c"]) {
    vi.advanceTimersByTime(60_000);
    expect((await run(task))[1] === first).toBe(kept);
  }
});

it("replaces a thread that a job has left large", async () => {
  const { run } = aWorker();
  const [, first] = await run("bloat");
  expect((await run("a"))[1]).not.toBe(first);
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
