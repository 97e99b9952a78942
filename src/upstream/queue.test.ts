import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { BACKGROUND, VISITOR } from "../runtime/flights.ts";
import { createQueue } from "./queue.ts";

function aQueue(reserve = async () => 0, background = undefined) {
  const queue = createQueue({ any: reserve, background }, new AbortController().signal);
  const started = [];
  const turns = [];
  async function ask(name, urgency) {
    turns.push(await queue.turn(urgency));
    started.push(name);
  }
  onTestFinished(() => queue.refuseAll(new Error("The test has ended.")));
  return { queue, started, turns, ask: (name, urgency) => ask(name, urgency).catch((error) => error) };
}

it("starts visitors first, and each kind in the order that it came", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.boolean(), { maxLength: 16 }), async (areVisitors) => {
      const { started, ask } = aQueue();
      await Promise.all(areVisitors.map((isVisitor, index) => ask(index, () => isVisitor)));
      expect(started).toEqual([...areVisitors.keys()].sort((a, b) => areVisitors[b] - areVisitors[a]));
    }),
  );
});

it("runs 16 in the background, and keeps 8 more places for visitors", async () => {
  const { queue, started, turns, ask } = aQueue();
  for (let count = 0; count < 20; count++) ask("background", BACKGROUND);
  await nextTurn();
  for (let count = 0; count < 10; count++) ask("visitor", VISITOR);
  await nextTurn();
  expect([started.length, queue.depth(), queue.depth("visitors")]).toEqual([24, 6, 2]);
  turns[0].release();
  await nextTurn();
  expect(started.slice(16)).toEqual(Array(9).fill("visitor"));
});

it("gives a slot that was waited for to a visitor who came meanwhile", async () => {
  const { started, ask } = aQueue(async () => 20);
  const background = ask("background", BACKGROUND);
  await Promise.resolve();
  await Promise.all([background, ask("visitor", VISITOR)]);
  expect(started).toEqual(["visitor", "background"]);
});

it("refuses all that wait, and takes new ones afterwards", async () => {
  const { queue, started, ask } = aQueue();
  const refused = ask("first", VISITOR);
  queue.refuseAll(new Error("Refused."));
  expect((await refused).message).toBe("Refused.");
  await ask("second", VISITOR);
  expect(started).toEqual(["second"]);
});

it("holds background work to its own share, and no visitor", async () => {
  const waits = [0, 3_600_000];
  const { started, ask } = aQueue(undefined, async () => waits.shift());
  ask("first", BACKGROUND);
  ask("second", BACKGROUND);
  await nextTurn();
  await ask("visitor", VISITOR);
  expect(started).toEqual(["first", "visitor"]);
});

it("ends one request whose visitor has left when another visitor needs its place", async () => {
  const { turns, ask } = aQueue();
  let waiting = true;
  await Promise.all(Array.from({ length: 24 }, () => ask("leaves", () => waiting)));
  const preempted = () => turns.filter((turn) => turn.preempted.aborted);
  const next = ask("next", VISITOR);
  await nextTurn();
  expect(preempted()).toEqual([]);
  waiting = false;
  await once(turns[0].preempted, "abort");
  turns[0].release();
  await next;
  expect(preempted()).toHaveLength(1);
});
