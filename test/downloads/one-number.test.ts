// A card, the page, the badge, the API, a comparison and the account all show the same figure.
import { expect, it } from "vitest";
import { daysBetween } from "../../src/model/day.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { DAY, HOUR } from "./reading.ts";

// The 30-day sum is under a thousand, so that it reads the same abbreviated, and it differs from day to day.
const daily = (day) => Math.max(1, 20 + daysBetween("2026-06-16", day));
const number = (text, pattern) => Number(pattern.exec(text)?.[1]);

const READERS = {
  api: async (viewer) => (await viewer.api("/packages/fernwick")).downloads?.month,
  history: async (viewer) => (await viewer.api("/downloads/fernwick?range=1m")).total,
  search: async (viewer) => (await viewer.api("/search?q=fernwick")).results[0].downloads?.month,
  card: async (viewer) => number((await viewer.page("/search?q=fern")).text, /(\d+) a month/),
  page: async (viewer) =>
    Number(
      [...(await viewer.page("/pkg:fernwick")).document.querySelectorAll("dt")].find((label) =>
        label.textContent.includes("30 days"),
      )?.nextElementSibling.textContent,
    ),
  badge: async (viewer) => number((await viewer.page("/badge/downloads/fernwick.svg")).html, /(\d+)\/month/),
  compare: async (viewer) => (await viewer.api("/compare?packages=fernwick")).lines[0].downloads?.month,
  accountCard: async (viewer) => (await viewer.api("/accounts/ovarnak")).packages[0].downloads?.month,
  accountTotal: async (viewer) => (await viewer.api("/accounts/ovarnak")).downloads?.month,
  accountBadge: async (viewer) =>
    number((await viewer.page("/badge/downloads/@ovarnak.svg")).html, /(\d+)\/month/),
};

async function expectEverywhere(viewer, from, to) {
  const month = viewer.up.downloads.total("fernwick", from, to);
  for (const [place, read] of Object.entries(READERS))
    expect([place, await read(viewer)]).toEqual([place, month]);
}

async function aWarmViewer(outage = []) {
  const viewer = await startViewer({ packages: [aPackage("fernwick").maintainer("ovarnak").daily(daily)] });
  viewer.up.downloads.outage(...outage);
  await READERS.api(viewer);
  await READERS.accountCard(viewer);
  await viewer.settle();
  return viewer;
}

it("agrees everywhere after a new day is counted, whichever place was visited first", async () => {
  const viewer = await aWarmViewer();
  await expectEverywhere(viewer, "2026-05-18", "2026-06-16");
  for (const [index, first] of ["api", "history", "search", "badge", "compare", "accountTotal"].entries()) {
    viewer.clock.advance(DAY);
    await READERS[first](viewer);
    await viewer.settle();
    await expectEverywhere(viewer, `2026-05-${19 + index}`, `2026-06-${17 + index}`);
    await viewer.settle();
  }
});

it.each([
  ["the whole service", undefined],
  ["only its counts of packages", /fernwick/],
])("agrees on the stored figure while %s is down", async (_, match) => {
  const viewer = await aWarmViewer();
  viewer.up.downloads.fail(500, { match });
  for (const days of [1, 3]) {
    viewer.clock.advance(days * DAY);
    await expectEverywhere(viewer, "2026-05-18", "2026-06-16");
    await viewer.settle();
  }
});

it("agrees after an outage is refilled", async () => {
  const viewer = await aWarmViewer(["2026-06-10"]);
  await expectEverywhere(viewer, "2026-05-18", "2026-06-16");
  viewer.up.downloads.refill("2026-06-10");
  viewer.clock.advance(2 * HOUR);
  await READERS.search(viewer);
  await viewer.settle();
  await expectEverywhere(viewer, "2026-05-18", "2026-06-16");
});

it("gives a card the counts that a comparison fetched before the package was indexed", async () => {
  const viewer = await startViewer({ packages: [aPackage("fernwick").daily(10)] });
  viewer.up.registry.delayMs = 150;
  await READERS.compare(viewer);
  await viewer.settle();
  expect((await viewer.api("/suggest?q=fernwick")).results[0].downloads.month).toBe(300);
});
