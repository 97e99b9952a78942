import { describe, expect, it } from "vitest";
import { aPackage, aSecurityHolder } from "../builders/package.ts";
import { HOUR } from "../downloads/reading.ts";
import { hrefsOf, statusOf, textsOf } from "../packages/read-page.ts";
import { startViewer } from "../support/viewer.ts";
import { aSoundPackage, attentionOf, kindsOf, namesOf, settledAccount, withSoundCode } from "./dashboard.ts";

const using = (name, dependencies, section = "dependencies") =>
  aSoundPackage(name).manifest({ [section]: dependencies });
const halved = (before) => (day) => (day >= "2026-05-20" ? before / 2 : before);
const dependencies = () => [
  aPackage("holed").version("1.0.0").version("1.0.1").advisory("<1.0.1", { severity: "critical" }),
  aPackage("forsaken").deprecated("Use reedkit."),
  aPackage("hasty").version("1.0.0").version("1.1.0").version("2.0.0"),
];
// The analyses are off.
const CLEAR = { score: 0, reasons: [], unchecked: ["packaging"], setAside: null };
const FROM_THE_REGISTRY = ["advisory", "deprecated-dependency", "outdated-dependency"];

describe("reasons", () => {
  it("gives them in plain words, most pressing first, each with a link to act on", async () => {
    const viewer = await startViewer({
      packages: [
        dependencies(),
        aSoundPackage("alder").advisory("*", { title: "A <b>bold</b> flaw" }),
        using("birch", { holed: "1.0.0" }),
        using("cedar", { forsaken: "*" }),
        aSoundPackage("dogwood").daily(halved(600)),
        aSoundPackage("elm").version("1.0.0").version("2.0.0").versionDownloads({ "1.0.0": 80, "2.0.0": 20 }),
        aSoundPackage("fir").repo("ovarnak/fir", { openIssues: 30 }),
        using("gorse", { hasty: "^1" }),
        aSoundPackage("hazel").manifest({ license: undefined }),
        aSoundPackage("ivy").published("2011-01-01"),
      ],
    });
    await withSoundCode(viewer, { ivy: "1.0.0" });
    const account = await settledAccount(viewer);
    const reasons = account.packages.flatMap(({ attention }) => attention.reasons);
    expect(
      account.packages.map(({ name, attention }) => [
        name,
        attention.score,
        ...attention.reasons.map(({ text }) => text),
      ]),
    ).toEqual([
      ["birch", 90, "A critical-severity advisory affects its dependency holed 1.0.0: Made-up flaw in holed"],
      ["alder", 80, "A high-severity advisory affects the latest version: A <b>bold</b> flaw"],
      ["cedar", 16, "Depends on forsaken, which is deprecated"],
      ["dogwood", 11.9, "Downloads fell 50% in four weeks, while the registry as a whole held steady"],
      ["gorse", 4, "A major version behind on hasty (1.1.0 → 2.0.0)"],
      ["hazel", 2, "Its package.json lacks a license"],
      ["elm", 0],
      ["fir", 0],
      ["ivy", 0],
    ]);
    expect(attentionOf(account, "ivy")).toMatchObject({ ...CLEAR, unchecked: [] });

    const page = await viewer.page("/@ovarnak");
    expect(page.text).toContain("Start with birch.");
    expect(textsOf(page, ".attention > li > p > a")).toEqual(namesOf(account).slice(0, -3));
    expect(hrefsOf(page, ".attention a")).toEqual(expect.arrayContaining(reasons.map(({ url }) => url)));
    expect(page.text).not.toContain("30 open issues");
    expect(page.document.querySelector(".attention b")?.textContent).not.toBe("bold");
    expect(page.text.match(/All clear/g)).toHaveLength(1);
    for (const { url } of reasons.filter(({ url }) => url.startsWith("/")))
      expect([url, await statusOf(viewer, url)]).toEqual([url, 200]);
  });

  it("gives an issue count and an old major as context, beside a reason", async () => {
    const elm = aSoundPackage("elm")
      .version("1.0.0")
      .version("2.0.0")
      .versionDownloads({ "1.0.0": 80, "2.0.0": 20 });
    const viewer = await startViewer({
      packages: [elm.repo("ovarnak/elm", { openIssues: 30 }).manifest({ license: undefined })],
    });
    expect(attentionOf(await settledAccount(viewer), "elm").score).toBe(2);
    expect(textsOf(await viewer.page("/@ovarnak"), ".attention li.muted span")).toEqual([
      "30 open issues and pull requests",
      "80% of downloads have not moved to version 2",
    ]);
  });

  it("judges what a fresh install gets, and nothing that it does not", async () => {
    const viewer = await startViewer({
      packages: [
        dependencies(),
        using("patched", { holed: "^1.0.0" }),
        using("tooling", { holed: "1.0.0", forsaken: "*" }, "devDependencies"),
        using("plugin", { hasty: "^1" }, "peerDependencies"),
        aSoundPackage("mended").version("1.0.0").version("1.0.1").advisory("<1.0.1"),
        using("optional", { forsaken: "*" }, "optionalDependencies"),
        using("aliased", { one: "npm:holed@1.0.0", two: "npm:holed@1.0.0" }),
      ],
    });
    const account = await settledAccount(viewer);
    await withSoundCode(viewer, { mended: "1.0.1" });
    expect(attentionOf(await settledAccount(viewer), "mended")).toMatchObject({ ...CLEAR, unchecked: [] });
    for (const name of ["patched", "tooling", "plugin"])
      expect([name, attentionOf(account, name)]).toMatchObject([name, CLEAR]);
    expect(kindsOf(account, "optional")).toEqual(["deprecated-dependency"]);
    expect(attentionOf(account, "aliased").reasons).toMatchObject([{ kind: "advisory", weight: 22.5 }]);
  });

  it("counts a monorepo's open issues once, on its most used live package", async () => {
    const inGrove = (name, daily, slug = "ovarnak/grove") =>
      aSoundPackage(name).daily(daily).repo(slug, { openIssues: 40, directory: name });
    const viewer = await startViewer({
      packages: [
        inGrove("alder", 10, "OVarnak/Grove"),
        inGrove("birch", 90),
        inGrove("cedar", 900).deprecated(),
      ],
    });
    const account = await settledAccount(viewer);
    expect(attentionOf(account, "birch").context).toMatchObject([
      {
        text: "40 open issues and pull requests, in a repository of 2 packages",
        url: "https://github.com/ovarnak/grove/issues",
      },
    ]);
    expect(attentionOf(account, "alder")).toMatchObject(CLEAR);
    expect(viewer.up.github.requestsTo(/grove(\/issues|$)/)).toHaveLength(2);
  });

  it("measures a fall against the registry's own, and takes no outage or spike for one", async () => {
    const viewer = await startViewer({
      packages: [
        aSoundPackage("holiday").daily(halved(600)),
        aSoundPackage("spiked").daily((day) => (day === "2026-05-06" ? 90_000 : 300)),
        aSoundPackage("collapsed").daily((day) => (day >= "2026-05-20" ? 60 : 600)),
      ],
    });
    viewer.up.downloads.wholeRegistry = halved(1e9);
    viewer.up.downloads.outage(
      ...[2, 3, 4, 5, 8, 9, 10].map((day) => `2026-06-${`${day}`.padStart(2, "0")}`),
    );
    const account = await settledAccount(viewer);
    expect(attentionOf(account, "holiday")).toMatchObject(CLEAR);
    expect(attentionOf(account, "spiked")).toMatchObject(CLEAR);
    expect(attentionOf(account, "collapsed").reasons).toMatchObject([
      { text: "Downloads fell 90% in four weeks, while the registry as a whole fell 50%" },
    ]);
  });

  it("sets deprecated, archived and held packages aside, last, and still counts their downloads", async () => {
    const viewer = await startViewer({
      packages: [
        aSoundPackage("alder").advisory("*").deprecated(),
        aSoundPackage("birch").advisory("*").repo("ovarnak/birch", { archived: true, openIssues: 500 }),
        aSecurityHolder("cedar").maintainer("ovarnak").daily(333),
        aSoundPackage("dogwood").daily(1),
      ],
    });
    await withSoundCode(viewer, { dogwood: "1.0.0" });
    const account = await settledAccount(viewer);
    expect(
      account.packages.map(({ name, attention }) => [name, attention.setAside, attention.score]),
    ).toEqual([
      ["dogwood", null, 0],
      ["alder", "deprecated", 0],
      ["birch", "archived", 0],
      ["cedar", "placeholder", 0],
    ]);
    expect(account.downloads.week).toBe(7000);
    expect((await viewer.page("/@ovarnak")).text).toMatch(/Nothing needs you today.*Set aside: archived/);
  });
});

describe("a signal that could not be read", () => {
  const fernwick = () => using("fernwick", { hasty: "^2" }).version("1.0.0").version("2.0.0");

  async function expectUnchecked(viewer, kinds) {
    const account = await settledAccount(viewer);
    const { unchecked } = attentionOf(account, "fernwick");
    expect([account.pending, unchecked.toSorted()]).toEqual([0, [...kinds, "packaging"].sort()]);
    const { text } = await viewer.page("/@ovarnak");
    expect(text).toContain("Unchecked");
    expect(text).not.toMatch(/All clear|Nothing needs you/);
  }

  it.each([
    [
      "advisories",
      ({ registry }) => registry.fail(500, { match: /advisories/ }),
      ["advisory", "exposed-version"],
    ],
    ["a dependency", ({ registry }) => registry.fail(500, { match: /hasty/ }), FROM_THE_REGISTRY],
    ["GitHub", ({ github }) => github.fail(500), ["unanswered", "unreleased"]],
    ["downloads", ({ downloads }) => downloads.fail(500), ["falling"]],
  ])("is unchecked, until it can be: %s", async (_, fail, kinds) => {
    const viewer = await startViewer({ packages: [dependencies(), fernwick()] });
    const mend = fail(viewer.up);
    await expectUnchecked(viewer, kinds);
    mend();
    viewer.clock.advance(HOUR);
    expect(attentionOf(await settledAccount(viewer), "fernwick")).toMatchObject(CLEAR);
  });

  it.each([
    ["advisories", /advisories/, ["advisory", "exposed-version"]],
    ["a dependency", /hasty/, FROM_THE_REGISTRY],
    [
      "the package",
      /fernwick/,
      [...FROM_THE_REGISTRY, "unexpected-release", "exposed-version", "missing-metadata"],
    ],
  ])("is not clean for having been so once, and is soon tried again: %s", async (_, match, kinds) => {
    const viewer = await startViewer({
      packages: [dependencies(), fernwick(), aSoundPackage("alder").advisory("*")],
    });
    expect(attentionOf(await settledAccount(viewer), "fernwick")).toMatchObject(CLEAR);
    const mend = viewer.up.registry.fail(500, { match });
    viewer.clock.advance(2 * HOUR);
    await expectUnchecked(viewer, kinds);
    expect(kindsOf(await settledAccount(viewer), "alder")).toEqual(["advisory"]);
    mend();
    viewer.clock.advance(61_000);
    expect(attentionOf(await settledAccount(viewer), "fernwick")).toMatchObject(CLEAR);
  });

  it("is unchecked where its source is switched off", async () => {
    const viewer = await startViewer({
      packages: [dependencies(), fernwick()],
      env: { PKGSTATS_DOWNLOADS_URL: "off", PKGSTATS_GITHUB_URL: "off" },
    });
    viewer.up.registry.hasAdvisories = false;
    await expectUnchecked(viewer, ["advisory", "exposed-version", "unanswered", "unreleased", "falling"]);
    expect((await settledAccount(viewer)).downloads).toBeNull();
  });

  it("is unchecked for a dependency from git, and a repository that is not on GitHub", async () => {
    const viewer = await startViewer({
      packages: [
        using("fernwick", { bark: "quillmoor/bark" }).manifest({ repository: "gitlab:ovarnak/fernwick" }),
      ],
    });
    await expectUnchecked(viewer, [...FROM_THE_REGISTRY, "unanswered", "unreleased"]);
  });

  it("spends GitHub's allowance on the most used packages, and ends loading when it runs out", async () => {
    const names = Array.from({ length: 30 }, (_, index) => `fern-${index}`);
    const viewer = await startViewer({
      // GitHub names the instant when its limit ends, which is read by the real clock.
      now: new Date().toISOString(),
      packages: names.map((name, index) => aSoundPackage(name).daily(index + 1)),
    });
    viewer.up.github.limitRate({ requests: 20, perMs: HOUR });
    const account = await settledAccount(viewer);
    const read = names.filter((name) => attentionOf(account, name).unchecked.length === 1);
    expect([account.pending, account.awaitingToken + read.length]).toEqual([0, 30]);
    expect((await viewer.page("/@ovarnak")).text).toContain(
      `unreleased commits for ${account.awaitingToken} more packages`,
    );
    expect(read).toEqual(expect.arrayContaining(names.slice(-5)));
    expect(viewer.up.github.requests.length).toBeLessThan(30);
  });
});

it.each([500, "html", "cut-short"])("shows the other packages when one fails with %s", async (fault) => {
  const viewer = await startViewer({
    packages: [
      aSoundPackage("alder").advisory("*"),
      aSoundPackage("birch"),
      aSoundPackage("@ovarnak/broken"),
    ],
  });
  for (const service of [viewer.up.registry, viewer.up.downloads]) service.fail(fault, { match: /broken/ });
  const account = await settledAccount(viewer);
  expect(account).toMatchObject({ total: 3, pending: 0, uncounted: 1, downloads: { week: 4662 } });
  expect([kindsOf(account, "alder"), attentionOf(account, "@ovarnak/broken")]).toEqual([["advisory"], null]);
  const { status, text } = await viewer.page("/@ovarnak");
  expect(status).toBe(200);
  for (const words of [
    "Start with alder",
    "≥ 4,662",
    "the totals lack 1 package",
    "everything for 1 package",
  ])
    expect(text).toContain(words);
});

it("says so when the totals end earlier than some rows", async () => {
  const viewer = await startViewer({ packages: [aSoundPackage("alder"), aSoundPackage("@ovarnak/birch")] });
  await settledAccount(viewer);
  viewer.up.downloads.fail(500, { match: /birch/ });
  viewer.clock.advance(48 * HOUR);
  expect(await settledAccount(viewer)).toMatchObject({ ahead: 1, downloads: { through: "2026-06-16" } });
  expect((await viewer.page("/@ovarnak")).text).toContain("The totals end on 16 Jun 2026");
});
