// Runs once: it is about requests, and loading 1,200 packages is slow. bench/account.bench.ts has its timings.
import { expect, it } from "vitest";
import { loadAccount } from "../../src/services/account/account.ts";
import { NO_DEADLINE } from "../../src/services/resources/deadline.ts";
import { aPackage } from "../builders/package.ts";
import { DAY, rangesAsked } from "../downloads/reading.ts";
import { textsOf } from "../packages/read-page.ts";
import { startViewer } from "../support/viewer.ts";
import { kindsOf, namesOf, settledAccount } from "./dashboard.ts";
import { aLargeAccount, SHARED_DEPENDENCY } from "./large-account.ts";

const SLOW = { timeout: 240_000 };

// GitHub names the instant when its limit ends, which is read by the real clock.
const today = () => new Date().toISOString();

it("answers with what is known and its progress, under the real rate limits", SLOW, async () => {
  const { builders, names, weeklyTotal } = aLargeAccount("large", 1200);
  const viewer = await startViewer({ now: today(), packages: builders, env: { PKGSTATS_UPSTREAM_RPS: "" } });
  const { services, downloads } = viewer.up;
  for (const service of services) service.limitRate();
  await viewer.page("/@large");
  const patience = { timeout: 200_000, interval: 250 };
  // By then every bulk request has been answered.
  await expect.poll(() => downloads.requestsTo(/@large\//).length, patience).toBeGreaterThan(0);

  const page = await viewer.page("/@large");
  expect(page.text).toMatch(/Checked [\d,]+ of 1,200 packages/);
  expect(page.text).toMatch(/Incomplete:.* of 1,200/);
  expect(textsOf(page, "#packages .card")).toHaveLength(48);
  expect(page.document.querySelector("main").getAttribute("data-loading")).toBe("/@large");
  expect(page.html).toMatch(/<noscript><meta http-equiv="refresh"/);
  expect(downloads.requestsTo(/@large\//)[0].path).toContain(names[0]);
  const { pending, downloads: figures } = await viewer.api("/accounts/large?size=1");
  expect(pending).toBeGreaterThan(0);
  // The registry's search has given the scoped packages' figures, long before their daily counts come.
  expect(figures.week).toBe(weeklyTotal);
});

it("fills in 1,200 packages, asking in bulk and for a shared dependency once", SLOW, async () => {
  const { builders, names, weeklyTotal } = aLargeAccount("large", 1200);
  const viewer = await startViewer({ now: today(), packages: builders });
  const { registry, github, services } = viewer.up;
  github.limitRate();
  const account = await settledAccount(viewer, "large", "sort=downloads&size=1000");
  expect(account).toMatchObject({ total: 1200, pending: 0, uncounted: 0, downloads: { week: weeklyTotal } });
  const rest = await viewer.api("/accounts/large?sort=downloads&size=1000&page=2");
  expect([...namesOf(account), ...namesOf(rest)].sort()).toEqual(names.toSorted());
  expect([...account.packages, ...rest.packages].filter(({ attention }) => !attention)).toEqual([]);
  expect(kindsOf(account, names[0])).toEqual(["advisory", "outdated-dependency"]);
  const page = await viewer.page("/@large");
  expect(page.text).toContain(`Start with ${names[0]}.`);
  expect(page.html).not.toMatch(/<progress|data-loading|http-equiv="refresh"|Incomplete/);

  const scoped = rangesAsked(viewer).filter((asked) => asked.includes("@"));
  expect(scoped).toHaveLength(400);
  expect(rangesAsked(viewer).length - scoped.length).toBeLessThanOrEqual(800 / 100);
  const records = registry.requests.map(({ path }) => path).filter((path) => !path.startsWith("/-/"));
  expect(records.sort()).toEqual([SHARED_DEPENDENCY, ...names].map((name) => `/${name}`).sort());
  expect(registry.requestsTo(/advisories/).length).toBeLessThanOrEqual(1200 / 10);
  expect(viewer.up.downloads.requestsTo(/versions/)).toEqual([]);
  expect(github.requests.length).toBeLessThan(70);

  for (const service of services) service.clearRequests();
  await settledAccount(viewer, "large");
  expect(services.flatMap(({ requests }) => requests)).toEqual([]);
});

it("asks only for the new day on the next day, still in bulk", async () => {
  const viewer = await startViewer({ packages: aLargeAccount("middling", 30).builders });
  await settledAccount(viewer, "middling");
  viewer.up.downloads.clearRequests();
  viewer.clock.advance(DAY);
  expect((await settledAccount(viewer, "middling")).downloads.through).toBe("2026-06-17");
  expect(rangesAsked(viewer).map((asked) => asked.slice(0, 21))).toEqual(
    Array(11).fill("2026-06-17:2026-06-17"),
  );
});

it("is worked out again after a write to one of its packages, and after no other", async () => {
  const { builders, names } = aLargeAccount("middling", 6);
  const viewer = await startViewer({
    packages: [builders, aPackage("stranger").daily(5).repo("some/stranger")],
  });
  await settledAccount(viewer, "middling");
  const judged = async () => (await loadAccount(viewer.ctx, "middling", NO_DEADLINE)).value.packages;
  const first = await judged();
  await viewer.page("/pkg:stranger");
  await viewer.settle();
  expect(await judged()).toBe(first);
  await viewer.api(`/readme/${names[0]}`);
  await viewer.settle();
  expect(await judged()).not.toBe(first);
});
