import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { createBreaker } from "./breaker.ts";
import { UpstreamError } from "./upstream-error.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const fail = (breaker, failure, startedAt = performance.now()) =>
  breaker.failed(new UpstreamError(failure, "No answer."), startedAt);

it("skips for twice as long each time, up to two minutes, and starts over after an answer", () => {
  const breaker = createBreaker();
  const skipSeconds = () => {
    fail(breaker, "unreachable");
    const { retryAfterMs } = breaker.refusal();
    vi.advanceTimersByTime(retryAfterMs);
    expect(breaker.refusal()).toBeNull();
    return retryAfterMs / 1000;
  };
  expect(Array.from({ length: 9 }, skipSeconds)).toEqual([1, 2, 4, 8, 16, 32, 64, 120, 120]);
  breaker.answered();
  expect(skipSeconds()).toBe(1);
});

it("counts requests that failed together as one", () => {
  const breaker = createBreaker();
  for (let request = 0; request < 10; request++) fail(breaker, "unreachable");
  expect(breaker.refusal().retryAfterMs).toBe(1000);
});

it("takes three resets in a row for an outage", () => {
  const breaker = createBreaker();
  const skipped = [1, 2, 3].map(() => {
    fail(breaker, "reset");
    return breaker.refusal() !== null;
  });
  expect(skipped).toEqual([false, false, true]);
});

it("overlooks one stuck request when others have been answered since", () => {
  const breaker = createBreaker();
  const startedAt = performance.now();
  vi.advanceTimersByTime(10);
  breaker.answered();
  fail(breaker, "silent", startedAt);
  expect(breaker.refusal()).toBeNull();
});

it("expects a hang of a service that never answered, or that fell silent twice", () => {
  const [never, once] = [createBreaker(), createBreaker()];
  once.answered();
  for (const breaker of [never, once]) fail(breaker, "silent");
  expect([never.likelyToHang()?.failure, once.likelyToHang()]).toEqual(["silent", null]);
  vi.advanceTimersByTime(1000);
  fail(once, "silent");
  expect(once.likelyToHang()?.failure).toBe("silent");
});
