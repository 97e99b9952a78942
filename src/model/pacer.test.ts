import fc from "fast-check";
import { expect, it } from "vitest";
import { createLocalPacer } from "./pacer.ts";

it("lets a burst through, then spaces each service apart from the others", async () => {
  const pacer = createLocalPacer(() => 1000);
  const waits = [..."aaaab"].map((service) => pacer.reserve(service, { perSecond: 2, burst: 2 }));
  expect(await Promise.all(waits)).toEqual([0, 0, 500, 1000, 0]);
});

it("gives no slot during a hold, and no burst after it", async () => {
  const pacer = createLocalPacer(() => 1000);
  const rate = { perSecond: 10, burst: 5 };
  await pacer.hold("a", rate, 3000);
  expect([await pacer.reserve("a", rate), await pacer.reserve("a", rate)]).toEqual([3000, 3100]);
});

it("never gives more slots in a window than the burst and the rate allow", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.nat(300), { size: "medium" }),
      fc.integer({ min: 1, max: 5 }),
      async (gaps, burst) => {
        let now = 0;
        const pacer = createLocalPacer(() => now);
        const slots = [];
        for (const gap of gaps) {
          now += gap;
          slots.push(now + (await pacer.reserve("a", { perSecond: 5, burst })));
        }
        return slots.every((from, first) =>
          slots.slice(first).every((to, later) => later + 1 <= burst + (to - from) / 200),
        );
      },
    ),
  );
});
