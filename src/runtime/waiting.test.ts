import { expect, it, onTestFinished, vi } from "vitest";
import { orAfter } from "./waiting.ts";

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
