import { setImmediate as nextTurn } from "node:timers/promises";
import fc from "fast-check";
import { expect, it } from "vitest";
import { BACKGROUND, VISITOR } from "../runtime/flights.ts";
import { createQueue } from "./queue.ts";

function aQueue(reserve = async () => 0) {
  const queue = createQueue(reserve, new AbortController().signal);
  const started = [];
  const ask = (name, urgency) => queue.turn(urgency).then(() => started.push(name));
  return { queue, started, ask };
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
  const { queue, started, ask } = aQueue();
  for (let count = 0; count < 20; count++) ask("background", BACKGROUND);
  await nextTurn();
  for (let count = 0; count < 10; count++) ask("visitor", VISITOR);
  await nextTurn();
  expect([started.length, queue.depth(), queue.depth("visitors")]).toEqual([24, 6, 2]);
  queue.release();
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
  await expect(refused).rejects.toThrow("Refused.");
  await ask("second", VISITOR);
  expect(started).toEqual(["second"]);
});
