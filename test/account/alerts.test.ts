import { describe, expect, it, onTestFinished } from "vitest";
import { sendAlerts } from "../../src/jobs/send-alerts.ts";
import { linkTo, MINUTE, startNetworks } from "../bot/bot.ts";
import { aPackage } from "../builders/package.ts";
import { OsvStandIn } from "../stand-ins/osv.ts";
import { aDatabase } from "../support/database.ts";
import { NOW, startViewer } from "../support/viewer.ts";
import { aSoundPackage, kindsOf } from "./dashboard.ts";

const CRITICAL = { id: 9, title: "Escape <b>", severity: "critical" };
const SCRIPT = "Version 1.0.1 of 17 Jun 2026 has a new install script (postinstall: node x.js)";

const sound = (name) => aSoundPackage(name).version("1.0.0").publisher("ovarnak");
const hijacked = (name) =>
  sound(name)
    .version("1.0.1", { scripts: { postinstall: "node x.js" } })
    .published(NOW);

async function watching(subjects, packages, more = {}) {
  const { webhook, botEnv } = await startNetworks(["webhook"]);
  const env = { ...botEnv, PKGSTATS_DATABASE: await aDatabase(), ...more };
  const viewer = await startViewer({ packages, env });
  for (const subject of subjects) await viewer.fetch(`/api/v1/watchlist/${subject}`, { method: "PUT" });
  await viewer.settle();
  /** Runs the job as the schedule would, for so many minutes. */
  async function wait(minutes, ...replicas) {
    for (let passed = 0; passed < minutes; passed += 5) {
      viewer.clock.advance(5 * MINUTE);
      await Promise.all(
        (replicas.length > 0 ? replicas : [viewer]).map(({ ctx }) => sendAlerts(ctx, linkTo)),
      );
    }
    return webhook.posts.flatMap(({ body }) => body.lines);
  }
  const feed = async (name) => (await viewer.fetch(`/feed/${name}.xml`)).text();
  return { ...viewer, env, webhook, wait, feed };
}

const recordsAsked = ({ up }) =>
  up.registry.requests.map(({ path }) => path).filter((path) => !path.startsWith("/-/"));

describe("an unexpected release", () => {
  it("is noticed from the changes feed, which spares the registry, and reaches the webhook, feeds and pages", async () => {
    const site = await watching(["@ovarnak"], [sound("alder"), sound("birch")]);
    await site.wait(5);
    site.up.registry.clearRequests();
    expect(await site.wait(20)).toEqual([]);
    expect(recordsAsked(site)).toEqual([]);

    site.up.add(hijacked("alder"));
    expect(await site.wait(5)).toEqual([`alder: ${SCRIPT}`]);
    expect(recordsAsked(site)).toEqual(["/alder"]);
    expect(site.webhook.posts[0].body).toMatchObject({
      type: "alert",
      url: linkTo("/diff/alder?from=1.0.0&to=1.0.1"),
    });
    for (const name of ["alerts", "@ovarnak", "pkg:alder"]) expect(await site.feed(name)).toContain(SCRIPT);
    expect((await site.page("/watchlist")).text).toContain("Check who released alder 1.0.1");
    expect((await site.api("/watchlist")).alerts).toMatchObject([
      { subject: "alder", kind: "unexpected-release" },
    ]);
  });

  it.each([
    ["off", { PKGSTATS_CHANGES_URL: "off" }],
    ["down", {}],
  ])("is noticed within 15 minutes by polling, when the feed is %s", async (_, env) => {
    const site = await watching(["alder"], [sound("alder")], env);
    site.up.changes.fail(500);
    site.up.registry.clearRequests();
    await site.wait(20);
    expect(recordsAsked(site)).toHaveLength(2);
    site.up.add(hijacked("alder"));
    expect(await site.wait(15)).toEqual([`alder: ${SCRIPT}`]);
  });

  it("is noticed when the registry lags behind the feed, on a deprecated package too", async () => {
    const site = await watching(["alder"], [sound("alder").deprecated()]);
    await site.wait(5);
    site.up.changes.announce("alder");
    await site.wait(5);
    site.up.add(hijacked("alder").deprecated());
    site.up.changes.override(/_changes/, { json: { results: [], last_seq: site.up.changes.seq } });
    expect(await site.wait(5)).toEqual([`alder: ${SCRIPT}`]);
  });

  it("is sent once by two replicas, and not again after a restart", async () => {
    const site = await watching(["alder", "@ovarnak"], [sound("alder")]);
    const start = () => startViewer({ env: site.env, up: site.up, clock: site.clock });
    const replica = await start();
    site.up.add(hijacked("alder"));
    expect(await site.wait(15, site, replica)).toHaveLength(1);
    await Promise.all([site.close(), replica.close()]);
    expect(await site.wait(15, await start())).toHaveLength(1);
  });

  it("is sent once the webhook takes it, and never again if it may have", async () => {
    const site = await watching(["@ovarnak"], [sound("alder"), sound("birch")]);
    const mend = site.webhook.fail(404);
    site.up.add(hijacked("alder"));
    expect(await site.wait(10)).toEqual([]);
    mend();
    expect(await site.wait(10)).toHaveLength(1);
    site.webhook.fail(502, { times: 1 });
    site.up.add(hijacked("birch"));
    expect(await site.wait(15)).toHaveLength(1);
  });

  it("is sent for a private package without its name", async () => {
    const site = await watching(["@acme/ledger"], [sound("@acme/ledger")], {
      PKGSTATS_PRIVATE_SCOPES: "acme",
    });
    site.up.add(hijacked("@acme/ledger"));
    expect(await site.wait(15)).toEqual(["A private package: An unexpected release: see the watchlist"]);
    const told = JSON.stringify(site.webhook.posts) + (await site.feed("alerts"));
    expect([told.includes("Unexpected release: a private package"), /acme|ledger/.test(told)]).toEqual([
      true,
      false,
    ]);
  });
});

describe("a critical advisory", () => {
  it("is no alert when it stood before the watch, nor is a milder one", async () => {
    const site = await watching(
      ["@ovarnak"],
      [sound("alder").advisory("*", CRITICAL), hijacked("birch"), sound("cedar")],
    );
    site.up.add(sound("cedar").advisory("*"));
    expect(await site.wait(15)).toEqual([]);
    expect(await site.feed("alerts")).not.toContain("<entry>");
  });

  it("deep in the tree is one message for all the packages that install it, and shows on the dashboard", async () => {
    const using = (name) => sound(name).manifest({ dependencies: { reed: "^1" } });
    const reed = aPackage("reed").manifest({ dependencies: { moss: "^1" } });
    const site = await watching(["@ovarnak"], [using("alder"), using("birch"), reed, aPackage("moss")]);
    site.up.add(aPackage("moss").advisory("*", CRITICAL));
    expect(await site.wait(10)).toEqual([
      "alder and birch: A critical-severity advisory affects moss 1.0.0, which it installs: Escape <b>",
    ]);
    expect(kindsOf(await site.api("/watchlist"), "birch")).toEqual(["advisory"]);
    expect(await site.feed("alerts")).not.toContain("<b>");
  });

  it("on a package that is new to a watched account is an alert", async () => {
    const site = await watching(["@ovarnak"], [sound("alder")]);
    site.up.add(sound("birch").advisory("*", CRITICAL));
    expect(await site.wait(15)).toEqual([
      "birch: A critical-severity advisory affects version 1.0.0: Escape <b>",
    ]);
  });
});

it("tells of malware on a watched package and in a saved project, and shows a stranger no project", async () => {
  const osv = await new OsvStandIn().start();
  onTestFinished(() => osv.close());
  const site = await watching(
    ["alder"],
    [sound("alder"), aPackage("reed"), aPackage("moss").advisory("*", CRITICAL)],
    { PKGSTATS_OSV_URL: osv.url },
  );
  const body = JSON.stringify({ dependencies: { reed: "1.0.0", moss: "1.0.0" } });
  await site.fetch("/api/v1/projects/shop", { method: "PUT", body });
  await site.settle();
  expect(await site.wait(10)).toEqual([]);

  for (const name of ["alder", "reed"])
    osv.reports.push({ id: `MAL-2026-${name}`, name, versions: ["1.0.0"] });
  expect(await site.wait(10)).toEqual([
    "alder: A malware report affects version 1.0.0: Made-up report on alder",
    "Project shop: A malware report affects reed 1.0.0, which it installs: Made-up report on reed",
  ]);
  expect((await site.page("/projects/shop")).text).toContain("Made-up report on reed");
  expect(await site.feed("alerts")).toContain("Malware report: Project shop");
  for (const path of ["/feed/alerts.xml", "/watchlist", "/api/v1/watchlist"]) {
    const seen = await (await site.fetch(path, { headers: { "x-forwarded-for": "203.0.113.9" } })).text();
    expect([path, seen.includes("report on alder"), /shop|report on reed/.test(seen)]).toEqual([
      path,
      true,
      false,
    ]);
  }
  await site.fetch("/api/v1/projects/shop", { method: "DELETE" });
  expect(await site.feed("alerts")).not.toContain("shop");
});
