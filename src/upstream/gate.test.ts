import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { createLocalPacer } from "../model/pacer.ts";
import { BACKGROUND, VISITOR } from "../runtime/flights.ts";
import { NO_METER, SILENT_LOG } from "../runtime/observer.ts";
import { createGate } from "./gate.ts";
import { UpstreamError } from "./upstream-error.ts";

// The fake clock does not reach Node's promised timers.
vi.mock("node:timers/promises", () => ({
  setTimeout: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
}));
beforeEach(() => vi.useFakeTimers({ now: 1_000_000 }));
afterEach(() => vi.useRealTimers());

/** The service fails as `failures` say, one for each request, and then answers. */
function aGate(failures = [], rate = { perSecond: 1000, burst: 100 }) {
  const closing = new AbortController();
  const parts = { pacer: createLocalPacer(() => Date.now()), meter: NO_METER, log: SILENT_LOG };
  const gate = createGate({ ...parts, id: "a", label: "It", rate, offline: false, closed: closing.signal });
  const start = Date.now();
  const requests = [];
  const attempt = async () => {
    requests.push(Date.now() - start);
    const [failure, retryAfterMs] = [failures.shift()].flat();
    if (failure) throw new UpstreamError(failure, "It failed.", retryAfterMs);
    return "answer";
  };
  const ask = (key, urgency = VISITOR) => gate.run(key, urgency, attempt).catch((error) => error.failure);
  return { ask, requests, close: () => closing.abort() };
}

async function outcomes(...asked) {
  await vi.runAllTimersAsync();
  return Promise.all(asked);
}

const seconds = (times) => times.map((ms) => Math.round(ms / 1000));

it("merges identical requests, and paces the others", async () => {
  const { ask, requests } = aGate([], { perSecond: 2, burst: 2 });
  expect(await outcomes(...[..."aabcd"].map((key) => ask(key)))).toEqual(Array(5).fill("answer"));
  expect(requests).toEqual([0, 0, 500, 1000]);
});

describe("after a 429", () => {
  it("backs off for twice as long each time, and gives background work five tries", async () => {
    const { ask, requests } = aGate(Array(9).fill("throttled"));
    expect(await outcomes(ask("a", BACKGROUND))).toEqual(["throttled"]);
    expect(seconds(requests)).toEqual([0, 1, 3, 7, 15]);
  });

  it("gives a visitor two tries", async () => {
    const { ask, requests } = aGate(Array(9).fill("throttled"));
    expect(await outcomes(ask("a"))).toEqual(["throttled"]);
    expect(seconds(requests)).toEqual([0, 1]);
  });

  it("obeys Retry-After, and tells a visitor at once instead of keeping them waiting", async () => {
    const { ask, requests } = aGate([["throttled", 30_000]]);
    const background = ask("a", BACKGROUND);
    await vi.advanceTimersByTimeAsync(1000);
    expect(await ask("b")).toBe("throttled");
    expect(await outcomes(background)).toEqual(["answer"]);
    expect(seconds(requests)).toEqual([0, 30]);
  });

  it("does not hold a visitor who joins work that is sitting it out", async () => {
    const { ask } = aGate([["throttled", 30_000]]);
    ask("a", BACKGROUND);
    await vi.advanceTimersByTimeAsync(1000);
    const visitor = ask("a");
    await vi.advanceTimersByTimeAsync(300);
    expect(await Promise.race([visitor, "waiting"])).toBe("throttled");
  });
});

it.each([
  ["reset", 2],
  ["dropped", 2],
  ["denied", 1],
  ["bad-reply", 1],
  ["silent", 1],
])("sends a request that ends as %s %i times", async (failure, times) => {
  const { ask, requests } = aGate(Array(5).fill(failure));
  expect(await outcomes(ask("a"))).toEqual([failure]);
  expect(requests).toHaveLength(times);
});

it("refuses all that wait when the service proves unreachable, and tries again later", async () => {
  const { ask, requests } = aGate(["unreachable"], { perSecond: 10, burst: 1 });
  expect(await outcomes(ask("a"), ask("b"), ask("c", BACKGROUND))).toEqual(Array(3).fill("unreachable"));
  expect([await ask("d"), requests.length]).toEqual(["unreachable", 1]);
  await vi.advanceTimersByTimeAsync(1000);
  expect(await outcomes(ask("e"))).toEqual(["answer"]);
});

it("finds out behind a visitor's back whether a silent service has returned", async () => {
  const { ask, requests } = aGate(["silent"]);
  await outcomes(ask("a"));
  await vi.advanceTimersByTimeAsync(1000);
  expect(await outcomes(ask("b"), ask("c"))).toEqual(["silent", "silent"]);
  expect(requests).toHaveLength(2);
  expect(await outcomes(ask("b"))).toEqual(["answer"]);
});

it("refuses a visitor whose turn is over a minute away, and everyone once it is closed", async () => {
  const { ask, close } = aGate([], { perSecond: 0.1, burst: 1 });
  const queued = [..."abcdefg"].map((key) => ask(key));
  expect(await ask("h")).toBe("busy");
  await vi.advanceTimersByTimeAsync(10_000);
  close();
  expect(await outcomes(...queued, ask("i"))).toEqual(["answer", "answer", ...Array(6).fill("busy")]);
});
