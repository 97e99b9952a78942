import fc from "fast-check";
import { expect, it, onTestFinished, vi } from "vitest";
import { mapLimited, orAfter } from "./waiting.ts";

it("gives the value, the failure or the fallback, whichever is first, and leaves no timer", async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  expect(await orAfter(Promise.resolve("value"), 0, "late")).toBe("value");
  await expect(orAfter(Promise.reject(new Error("No.")), 50, "late")).rejects.toThrow("No.");
  const failsLater = orAfter(new Promise((_, reject) => setTimeout(reject, 60)), 50, "late");
  await vi.advanceTimersByTimeAsync(0);
  expect(vi.getTimerCount()).toBe(2);
  await vi.advanceTimersByTimeAsync(60);
  expect(await failsLater).toBe("late");
});

it("maps in order, and keeps to its limit, whichever item ends first", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.scheduler(),
      fc.array(fc.nat()),
      fc.integer({ min: 1, max: 4 }),
      async (order, items, limit) => {
        let [underWay, most] = [0, 0];
        const mapping = mapLimited(items, limit, async (item) => {
          most = Math.max(most, ++underWay);
          await order.schedule(Promise.resolve());
          underWay--;
          return String(item);
        });
        expect(await order.waitFor(mapping)).toEqual(items.map(String));
        expect(most).toBe(Math.min(limit, items.length));
      },
    ),
    { numRuns: 40 },
  );
});
