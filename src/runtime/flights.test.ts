import { expect, it } from "vitest";
import { BACKGROUND, createFlights, VISITOR } from "./flights.ts";

it("shares a run among callers with one key, until it ends", async () => {
  const flights = createFlights();
  let runs = 0;
  const join = (key) => flights.join(key, VISITOR, async () => ++runs);
  expect(await Promise.all([join("a"), join("a"), join("b")])).toEqual([1, 1, 2]);
  expect(await join("a")).toBe(3);
});

it("goes on sharing a result while it is being stored", async () => {
  const flights = createFlights();
  let [runs, endWrite] = [0, (_) => {}];
  const write = new Promise((resolve) => {
    endWrite = resolve;
  });
  const join = () =>
    flights.join("a", VISITOR, async (_, linger) => {
      linger(write);
      return ++runs;
    });
  expect([await join(), await join()]).toEqual([1, 1]);
  endWrite(null);
  await write;
  expect(await join()).toBe(2);
});

it("gives a failure to every caller, and keeps none", async () => {
  const flights = createFlights();
  const join = () => flights.join("a", VISITOR, () => Promise.reject(new Error("No."))).catch(String);
  expect(await Promise.all([join(), join()])).toEqual(["Error: No.", "Error: No."]);
  expect(flights.has("a")).toBe(false);
});

it("becomes urgent when a visitor joins, also for work that it started", () => {
  const flights = createFlights();
  let innerUrgency = BACKGROUND;
  const inner = (urgency) =>
    new Promise(() => {
      innerUrgency = urgency;
    });
  const outer = (urgency) => flights.join("inner", urgency, inner);
  flights.join("outer", BACKGROUND, outer);
  expect(innerUrgency()).toBe(false);
  flights.join("outer", VISITOR, outer);
  expect(innerUrgency()).toBe(true);
});
