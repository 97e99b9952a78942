import { expect, it } from "vitest";
import { syncSubject } from "../../src/services/watchlist/watchlist.ts";
import { aPackage } from "../builders/package.ts";
import { DAY } from "../downloads/reading.ts";
import { textsOf } from "../packages/read-page.ts";
import { startViewer } from "../support/viewer.ts";
import { aSoundPackage, daysLater, linesOf, settledAccount, withSoundCode } from "./dashboard.ts";

const ADVISORY = "A high-severity advisory affects the latest version: Made-up flaw in alder";

it("tells of new and cleared reasons, milestones and movers, on the page and in the feed", async () => {
  const viewer = await startViewer({
    packages: [
      aPackage("forsaken").deprecated(),
      aSoundPackage("alder"),
      aSoundPackage("birch").manifest({ dependencies: { forsaken: "*" } }),
      aSoundPackage("cedar").daily((day) => (day >= "2026-06-17" ? 600 : 300)),
      aSoundPackage("dogwood").manifest({ license: undefined }),
    ],
  });
  expect((await settledAccount(viewer)).changes).toBeNull();
  expect(textsOf(await viewer.page("/@ovarnak"), "#changes")[0]).toContain("next week");
  viewer.up.add(aSoundPackage("alder").advisory("*"), aSoundPackage("birch").version("1.0.1"));

  const account = await daysLater(viewer, 7);
  expect(account.changes).toMatchObject({ week: "2026-06-22", since: "2026-06-15" });
  expect(linesOf(account)).toEqual([
    `new alder: ${ADVISORY}`,
    "cleared birch: Depends on forsaken, which is deprecated",
    "milestone cedar: Passed 10K downloads a month",
    "mover cedar: Weekly downloads went from 2.1K to 4.2K (+100%)",
  ]);
  const [onPage] = textsOf(await viewer.page("/@ovarnak"), "#changes");
  const feed = await (await viewer.fetch("/feed/@ovarnak.xml")).text();
  expect(feed).toContain("4 changes in the week of 22 Jun 2026");
  for (const { text } of account.changes.changes) {
    expect(onPage).toContain(text);
    expect(feed).toContain(text);
  }

  expect(linesOf(await daysLater(viewer, 7))).toEqual([]);
  expect(await (await viewer.fetch("/feed/@ovarnak.xml")).text()).toContain(ADVISORY);
});

it("shows news for seven days to an account that is refreshed daily, across a Monday", async () => {
  const viewer = await startViewer({ now: "2026-06-08T12:00:00Z", packages: [aSoundPackage("alder")] });
  const shownOn = [];
  for (let day = 8; day <= 27; day++) {
    if (day === 19) viewer.up.add(aSoundPackage("alder").advisory("*"));
    if ((await settledAccount(viewer)).changes?.changes.length) shownOn.push(day);
    viewer.clock.advance(DAY);
  }
  expect(shownOn).toEqual([19, 20, 21, 22, 23, 24, 25]);
});

it("compares with the last week that it saw, after weeks without a visit", async () => {
  const viewer = await startViewer({ packages: [aSoundPackage("alder")] });
  await settledAccount(viewer);
  viewer.up.add(aSoundPackage("alder").advisory("*"));
  const account = await daysLater(viewer, 23);
  expect([account.changes.since, linesOf(account)]).toEqual(["2026-06-15", [`new alder: ${ADVISORY}`]]);
});

it("takes neither a snooze nor an outage for a change, and says what a failing source hides", async () => {
  const viewer = await startViewer({
    packages: [aSoundPackage("alder").advisory("*").daily(200).repo("ovarnak/alder", { openIssues: 9 })],
  });
  await settledAccount(viewer);
  await viewer.fetch("/api/v1/snoozes/alder?kind=open-issues&until=2027-01-01", { method: "PUT" });
  viewer.up.downloads.outage("2026-06-18", "2026-06-19", "2026-06-22");
  const mend = viewer.up.registry.fail(500, { match: /advisories/ });
  const account = await daysLater(viewer, 7);
  expect(account.packages[0]).toMatchObject({
    downloads: { week: 800 },
    attention: { unchecked: ["advisory", "packaging"], snoozed: [{ kind: "open-issues" }] },
  });
  expect(linesOf(account)).toEqual(["unchecked alder: It could not be checked for: advisory"]);
  mend();
  expect(linesOf(await daysLater(viewer, 7))).toEqual([]);
});

it("tells of a new advisory on a package that can never be checked in full", async () => {
  const alder = () => aSoundPackage("alder").manifest({ dependencies: { bark: "quillmoor/bark" } });
  const viewer = await startViewer({ packages: [alder()] });
  await settledAccount(viewer);
  viewer.up.add(alder().advisory("*"));
  expect(linesOf(await daysLater(viewer, 7))).toEqual([`new alder: ${ADVISORY}`]);
});

it("says that nothing could be checked when the registry is down at a watch's refresh", async () => {
  const viewer = await startViewer({ packages: [aSoundPackage("alder"), aSoundPackage("birch")] });
  await settledAccount(viewer);
  viewer.up.registry.fail(500);
  viewer.clock.advance(7 * DAY);
  await syncSubject(viewer.ctx, "@ovarnak");
  expect(textsOf(await viewer.page("/@ovarnak"), "#changes li")).toEqual([
    expect.stringMatching(
      /^Unchecked alder, birch: It could not be checked for: unexpected release, advisory/,
    ),
  ]);
});

it("shows every change on the page, the worst first", async () => {
  const names = Array.from({ length: 14 }, (_, index) => `fern-${index}`);
  const viewer = await startViewer({ packages: [...names, "yew"].map(aSoundPackage) });
  await settledAccount(viewer);
  viewer.up.add(
    names.map((name) => aSoundPackage(name).advisory("*", { severity: "low" })),
    aSoundPackage("yew").advisory("*", { severity: "critical" }),
  );
  await daysLater(viewer, 7);
  const lines = textsOf(await viewer.page("/@ovarnak"), "#changes li");
  expect([lines.length, lines[0]]).toEqual([15, expect.stringContaining("yew: A critical")]);
});

it("gives the age of a week-old dashboard, calls nothing clear, and fills in", async () => {
  const viewer = await startViewer({ packages: [aSoundPackage("alder")] });
  await withSoundCode(viewer, { alder: "1.0.0" });
  await settledAccount(viewer);
  expect((await viewer.page("/@ovarnak")).text).toContain("Nothing needs you today");
  viewer.up.add(aSoundPackage("alder").advisory("*"));
  viewer.clock.advance(7 * DAY);
  let release = () => {};
  const held = new Promise((resolve) => {
    release = resolve;
  });
  viewer.up.registry.override(/alder/, () => held);
  const { text, document } = await viewer.page("/@ovarnak");
  expect(text).toContain("last checked 7 days ago. Checked 0 of 1 package");
  expect(text).not.toContain("Nothing needs you");
  expect(document.querySelector("main").hasAttribute("data-loading")).toBe(true);
  release();
  await viewer.settle();
  expect((await viewer.page("/@ovarnak")).text).toMatch(/Checked just now.*Release a fix for alder/);
});
