import { describe, expect, it } from "vitest";
import { syncSubject } from "../../src/services/watchlist/watchlist.ts";
import { TOKEN_FIELD } from "../../src/web/components/post-form.tsx";
import { aPackage } from "../builders/package.ts";
import { DAY } from "../downloads/reading.ts";
import { hrefsOf, textsOf } from "../packages/read-page.ts";
import { aDatabase } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";
import { aSoundPackage, attentionOf, kindsOf, settledAccount } from "./dashboard.ts";
import { submit } from "./forms.ts";

const ADD = { page: "/watchlist", action: "/watchlist/add" };
const packages = () => [
  aSoundPackage("alder").advisory("*").manifest({ license: undefined }),
  aPackage("@reed/core").advisory("*", { severity: "low" }).daily(5),
];
const watched = async (viewer) => (await viewer.api("/watchlist")).watches.map(({ subject }) => subject);
const send = async (viewer, method, path) => (await viewer.fetch(`/api/v1${path}`, { method })).status;

describe("watching", () => {
  it("takes accounts and packages from the form, judges them together, and lets them go", async () => {
    const viewer = await startViewer({ packages: packages() });
    for (const subject of ["@OVarnak", " @reed/core ", "pkg:alder", "alder"]) {
      const response = await submit(viewer, ADD, { subject });
      expect([response.status, response.headers.get("location")]).toEqual([303, "/watchlist"]);
    }
    await viewer.settle();
    expect((await watched(viewer)).sort()).toEqual(["@ovarnak", "@reed/core", "alder"]);
    expect(textsOf(await viewer.page("/watchlist"), ".attention > li > p > a")).toEqual([
      "alder",
      "@reed/core",
    ]);
    expect((await viewer.page("/")).text).toContain("Start with alder");

    for (const subject of ["@ovarnak", "alder"])
      await submit(viewer, { page: "/watchlist", action: "/watchlist/remove" }, { subject });
    expect(await watched(viewer)).toEqual(["@reed/core"]);
  });

  it("refuses a name that the registry lacks, and a form without its token", async () => {
    const viewer = await startViewer({ packages: packages() });
    for (const [values, status, words] of [
      [{ subject: "nonesuch" }, 400, "no package named nonesuch"],
      [{ subject: "@nobodyhere" }, 400, "no user or organisation"],
      [{ subject: "two words" }, 400, "two words"],
      [{ subject: "alder", [TOKEN_FIELD]: undefined }, 400, "expired"],
    ]) {
      const response = await submit(viewer, ADD, values);
      expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(words)]);
    }
    expect(await watched(viewer)).toEqual([]);
  });

  it("keeps watches and snoozes over a restart", async () => {
    const env = { PKGSTATS_DATABASE: await aDatabase() };
    const first = await startViewer({ packages: packages(), env });
    expect(await send(first, "PUT", "/watchlist/@reed/core")).toBe(200);
    expect(await send(first, "PUT", "/snoozes/@reed/core?kind=advisory&until=2026-07-01")).toBe(200);
    await first.settle();
    await first.close();
    const second = await startViewer({ env, up: first.up });
    expect(await second.api("/watchlist")).toMatchObject({
      watches: [{ subject: "@reed/core", syncedAt: "2026-06-17T12:00:00.000Z" }],
      packages: [{ downloads: { week: 35 }, attention: { snoozed: [{ kind: "advisory" }] } }],
      snoozes: [{ name: "@reed/core", kind: "advisory", until: "2026-07-01" }],
    });
    expect(await send(second, "DELETE", "/watchlist/@reed/core")).toBe(200);
    expect(await watched(second)).toEqual([]);
  });

  it("does not call a refresh done while advisories could not be read", async () => {
    const viewer = await startViewer({ packages: packages() });
    const sync = async () => [
      await syncSubject(viewer.ctx, "@ovarnak"),
      await syncSubject(viewer.ctx, "@reed/core"),
    ];
    const mend = viewer.up.registry.fail(500, { match: /advisories/ });
    expect(await sync()).toEqual(Array(2).fill(expect.stringContaining("could not be read")));
    mend();
    expect(await sync()).toEqual([null, null]);
  });
});

describe("a snooze", () => {
  async function aSnoozeForm() {
    const viewer = await startViewer({ packages: packages() });
    await settledAccount(viewer);
    const page = hrefsOf(await viewer.page("/@ovarnak?sort=name")).find((href) =>
      /snooze.*kind=advisory/.test(href),
    );
    return { viewer, snooze: (until) => submit(viewer, { page, action: "/watchlist/snooze" }, { until }) };
  }

  it("takes one reason out of the score at once, until its day", async () => {
    const { viewer, snooze } = await aSnoozeForm();
    const location = (await snooze("2026-06-20")).headers.get("location");
    expect(location).toBe("/@ovarnak?snoozed=advisory:alder&sort=name");
    expect((await viewer.page(location)).text).toContain("Snoozed for alder: Advisory, until 20 Jun 2026.");
    expect(attentionOf(await viewer.api("/accounts/ovarnak"), "alder")).toMatchObject({
      score: 2,
      reasons: [{ kind: "missing-metadata" }],
      snoozed: [{ kind: "advisory" }],
    });
    expect((await viewer.page("/@ovarnak")).text).toContain("1 snoozed");
    expect((await viewer.page("/watchlist")).text).toContain("until 20 Jun 2026");
    viewer.clock.advance(2 * DAY);
    expect(kindsOf(await settledAccount(viewer), "alder")).toEqual(["missing-metadata"]);
    viewer.clock.advance(DAY / 2);
    expect(kindsOf(await settledAccount(viewer), "alder")).toEqual(["advisory", "missing-metadata"]);
    expect((await viewer.api("/watchlist")).snoozes).toEqual([]);
  });

  it("that is given before a package is read covers what is first found, and nothing later", async () => {
    const viewer = await startViewer({ packages: packages() });
    await send(viewer, "PUT", "/snoozes/alder?kind=advisory&until=2027-01-01");
    expect(kindsOf(await settledAccount(viewer), "alder")).toEqual(["missing-metadata"]);
    viewer.up.add(aSoundPackage("alder").advisory("*").advisory("*", { severity: "critical" }));
    viewer.clock.advance(DAY);
    expect(attentionOf(await settledAccount(viewer), "alder")).toMatchObject({
      score: 120,
      snoozed: [{ weight: 20 }],
    });
    expect(await send(viewer, "PUT", "/snoozes/alder?kind=advisory&until=2027-01-01&items=nonesuch")).toBe(
      400,
    );
  });

  it("can be ended early", async () => {
    const { viewer, snooze } = await aSnoozeForm();
    await snooze("2027-01-01");
    expect((await submit(viewer, { page: "/watchlist", action: "/watchlist/unsnooze" })).status).toBe(303);
    expect(kindsOf(await viewer.api("/accounts/ovarnak"), "alder")).toContain("advisory");
  });

  it("needs a real day in the future, and a real kind", async () => {
    const { viewer, snooze } = await aSnoozeForm();
    for (const until of ["2026-06-17", "2027-02-30", "soon"]) {
      const response = await snooze(until);
      expect([response.status, await response.text()]).toEqual([400, expect.stringContaining(until)]);
    }
    expect(await send(viewer, "PUT", "/snoozes/alder?kind=age&until=2027-01-01")).toBe(400);
    expect((await viewer.api("/watchlist")).snoozes).toEqual([]);
  });
});

it("marks a release as one's own from its link", async () => {
  const viewer = await startViewer({
    packages: [
      aSoundPackage("alder")
        .version("1.0.0")
        .provenance()
        .version("1.0.1")
        .provenance(false)
        .published("2026-06-16"),
    ],
  });
  await settledAccount(viewer);
  const page = hrefsOf(await viewer.page("/@ovarnak")).find((href) => href.includes("/mine"));
  expect((await submit(viewer, { page, action: "/watchlist/mine" }, { version: "9.9.9" })).status).toBe(400);
  const response = await submit(viewer, { page, action: "/watchlist/mine" });
  const { text } = await viewer.page(response.headers.get("location"));
  expect([text.includes("1.0.1 marked as yours"), text.includes("Check who released")]).toEqual([
    true,
    false,
  ]);
});

it("reaches every watched package's reasons, and shows a reader no link that would be refused", async () => {
  const names = Array.from({ length: 31 }, (_, index) => `fern-${index}`);
  const viewer = await startViewer({
    env: { PKGSTATS_ADMIN_TOKEN: "made-up-admin-token" },
    packages: names.map((name) => aSoundPackage(name).advisory("*")),
  });
  const headers = { authorization: "Bearer made-up-admin-token" };
  await viewer.fetch("/api/v1/watchlist/@ovarnak", { method: "PUT", headers });
  await viewer.settle();
  const snoozeLinks = async (path) =>
    (await (await viewer.fetch(path, { headers })).text()).match(/watchlist\/snooze\?/g).length;
  expect([
    await snoozeLinks("/watchlist"),
    await snoozeLinks("/watchlist?pressing=2"),
    await snoozeLinks("/@ovarnak"),
  ]).toEqual([30, 1, 30]);
  expect(hrefsOf(await viewer.page("/watchlist"))).toContain("/watchlist?pressing=2#pressing");
  for (const path of ["/watchlist", "/@ovarnak"])
    expect(hrefsOf(await viewer.page(path)).filter((href) => href.startsWith("/watchlist/"))).toEqual([]);
});
