// One watched account through three weeks in which changes overlap, refreshed as the server would.
import { expect, it } from "vitest";
import { sendAlerts } from "../../src/jobs/send-alerts.ts";
import { syncSubject } from "../../src/services/watchlist/watchlist.ts";
import { linkTo, startNetworks } from "../bot/bot.ts";
import { aPackage } from "../builders/package.ts";
import { DAY } from "../downloads/reading.ts";
import { startViewer } from "../support/viewer.ts";
import { aSoundPackage, attentionOf, kindsOf, linesOf, withSoundCode } from "./dashboard.ts";

const LEAK = { id: 1, title: "Leak", severity: "low" };
const ESCAPE = { id: 2, title: "Escape", severity: "critical" };
const STALL = { id: 3, title: "Stall", severity: "moderate" };
const QUESTION = { number: 7, title: "Crash on start", opened: "2026-06-14T09:00:00Z" };

const alder = () => aSoundPackage("alder").version("1.0.0").publisher("ovarnak");
const birch = (...needs) =>
  aSoundPackage("birch").manifest({ dependencies: Object.fromEntries(needs.map((name) => [name, "^1"])) });
const cedar = (...threads) =>
  aSoundPackage("cedar").repo("ovarnak/cedar", { openIssues: threads.length, threads });
const dogwood = () => aSoundPackage("dogwood").version("1.0.0").publisher("ovarnak");

it("tells each change once, in its week, and keeps snoozes and alerts to their own items", async () => {
  const { webhook, botEnv } = await startNetworks(["webhook"]);
  const viewer = await startViewer({
    env: botEnv,
    packages: [
      [aPackage("forsaken").deprecated(), aPackage("forlorn").deprecated()],
      [
        alder().advisory("*", LEAK),
        birch("forsaken", "forlorn"),
        cedar(QUESTION),
        dogwood(),
        aSoundPackage("elm"),
      ],
    ],
  });
  const { up, ctx, clock } = viewer;
  const put = (path) => viewer.fetch(`/api/v1${path}`, { method: "PUT" });
  async function after(days) {
    clock.advance(days * DAY);
    await syncSubject(ctx, "@ovarnak");
    await sendAlerts(ctx, linkTo);
    return viewer.api("/accounts/ovarnak");
  }
  const alerts = () => webhook.posts.flatMap(({ body }) => body.lines);

  await put("/watchlist/@ovarnak");
  await viewer.settle();
  await put("/snoozes/alder?kind=advisory&until=2026-07-07");
  expect(kindsOf(await after(0), "alder")).toEqual([]);

  // The first week: a critical advisory beside the snoozed one, one of two fixes, and an issue that comes of age.
  up.add(alder().advisory("*", LEAK).advisory("<1.0.1", ESCAPE), birch("forlorn").version("1.0.1"));
  let account = await after(7);
  expect(linesOf(account)).toEqual([
    "new alder: A critical-severity advisory affects the latest version: Escape",
    "new cedar: Issue #7 “Crash on start” has waited since 14 Jun 2026",
    "cleared birch: Depends on forsaken, which is deprecated",
  ]);
  expect(attentionOf(account, "alder")).toMatchObject({
    reasons: [{ items: [{ id: "2" }] }],
    snoozed: [{ items: [{ id: "1" }] }],
  });
  expect(alerts()).toEqual(["alder: A critical-severity advisory affects version 1.0.0: Escape"]);

  // The second: a milder advisory joins, a stranger publishes, the issue is answered, and a package is deprecated.
  const hijacked = dogwood().version("1.0.1").publisher("stranger").published("2026-06-30T03:00:00Z");
  const withAll = (builder) => builder.advisory("*", LEAK).advisory("<1.0.1", ESCAPE).advisory("*", STALL);
  up.add(
    withAll(alder()),
    hijacked,
    cedar({ ...QUESTION, comments: ["OWNER"] }),
    aSoundPackage("elm").deprecated(),
  );
  await withSoundCode(viewer, { dogwood: "1.0.1" });
  account = await after(7);
  const stranger = "dogwood: Version 1.0.1 of 30 Jun 2026 comes from a first-time publisher (stranger)";
  expect(linesOf(account)).toEqual([
    `new ${stranger}`,
    "new alder: A moderate-severity advisory affects the latest version: Stall",
    "set-aside elm: It was deprecated",
    "cleared cedar: Issue #7 “Crash on start” has waited since 14 Jun 2026",
  ]);
  expect(account.tasks.map(({ text }) => text)).toEqual([
    "Check who released dogwood 1.0.1: 10K downloads a month",
    "Release a fix for alder: 10K downloads a month",
    "Replace forlorn: clears 1 package, 10K downloads a month",
  ]);

  // The third: the release is owned, the critical advisory fixed, the snooze ends, a package goes, and one fails.
  await put("/own-releases/dogwood@1.0.1");
  up.add(withAll(alder().version("1.0.1")));
  await withSoundCode(viewer, { alder: "1.0.1" });
  up.remove("elm");
  up.registry.fail(500, { match: /forlorn/ });
  account = await after(7);
  expect(linesOf(account)).toEqual([
    "unchecked birch: It could not be checked for: advisory, deprecated dependency and outdated dependency",
    "set-aside elm: It is no longer among the account's packages",
    "cleared alder: A critical-severity advisory affects the latest version: Escape",
  ]);
  expect(attentionOf(account, "alder")).toMatchObject({
    reasons: [{ items: [{ id: "3" }, { id: "1" }] }],
    snoozed: [],
  });
  expect([kindsOf(account, "birch"), kindsOf(account, "dogwood")]).toEqual([["deprecated-dependency"], []]);
  expect(alerts().slice(1)).toEqual([stranger]);
});
