// The reasons that take more than a package's own record.
import { describe, expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { DAY } from "../downloads/reading.ts";
import { textsOf } from "../packages/read-page.ts";
import { startViewer } from "../support/viewer.ts";
import { aSoundPackage, attentionOf, kindsOf, namesOf, settledAccount } from "./dashboard.ts";

const using = (name, dependencies) => aSoundPackage(name).manifest({ dependencies });
const needing = (dependencies) => ({ dependencies });

it("finds an advisory anywhere in a fresh install, with the bump that clears it, as one task", async () => {
  const viewer = await startViewer({
    packages: [
      aPackage("moss").version("1.0.0").version("2.0.0").advisory("<2.0.0"),
      aPackage("reed")
        .version("1.0.0", needing({ moss: "^1" }))
        .version("2.0.0", needing({ moss: "^1" }))
        .version("3.0.0", needing({ moss: "^2" })),
      aPackage("sedge")
        .version("1.0.0", needing({ moss: "^1" }))
        .version("1.1.0"),
      aPackage("stuck").version("1.0.0", needing({ moss: "^1" })),
      [
        using("alder", { reed: "^1" }),
        using("birch", { reed: "^2" }),
        using("cedar", { reed: "^1", sedge: "1.0.0" }),
        using("dogwood", { stuck: "^1" }),
      ],
    ],
  });
  const account = await settledAccount(viewer);
  expect(
    ["alder", "cedar", "dogwood"].map((name) => attentionOf(account, name).reasons[0].action.label),
  ).toEqual(["Bump reed to 3.0.0", "Bump reed to 3.0.0 and sedge to 1.1.0", "No fix yet in stuck"]);
  expect(account.tasks[0]).toMatchObject({
    text: "Bump reed: clears 3 packages, 30K downloads a month",
    reason:
      "A high-severity advisory affects moss 1.0.0, which it installs through reed: Made-up flaw in moss",
  });
  expect(textsOf(await viewer.page("/@ovarnak"), ".tasks > li")[0]).toContain(account.tasks[0].text);
  expect(viewer.up.registry.requestsTo(/^\/(moss|reed)$/)).toHaveLength(2);
});

it("leads with an exposed older line, and asks for downloads by version only where they matter", async () => {
  const lines = (name, ...more) =>
    ["7.0.0", "7.1.0", ...more, "9.0.0"].reduce(
      (builder, each) => builder.version(each),
      aSoundPackage(name),
    );
  const viewer = await startViewer({
    packages: [
      lines("alder").advisory("<9.0.0").versionDownloads({ "7.0.0": 20, "7.1.0": 30, "9.0.0": 50 }),
      lines("backported", "7.1.1").advisory("<7.1.1"),
      lines("forgotten").advisory("<9.0.0").versionDownloads({ "7.1.0": 1, "9.0.0": 99 }),
      lines("plain"),
      using("holder", { alder: "^7" })
        .advisory("*", { severity: "low" })
        .manifest({
          dependencies: undefined,
          peerDependencies: { alder: "^7" },
          peerDependenciesMeta: { alder: { optional: true } },
        }),
    ],
  });
  const account = await settledAccount(viewer);
  expect(namesOf(account).slice(0, 2)).toEqual(["alder", "holder"]);
  expect(attentionOf(account, "alder").reasons).toMatchObject([
    {
      text: "A high-severity advisory has no fixed release on 7.x, which has 50% of the downloads, held there by holder: Made-up flaw in alder",
      action: { label: "Backport to 7.x" },
    },
  ]);
  for (const name of ["backported", "forgotten", "plain"]) expect(kindsOf(account, name)).toEqual([]);
  expect(
    viewer.up.downloads
      .requestsTo(/versions/)
      .map(({ path }) => path.split("/")[2])
      .sort(),
  ).toEqual(["alder", "forgotten"]);
});

describe("GitHub", () => {
  const opened = "2026-05-01T00:00:00Z";

  it("gives the outsiders who wait, and is not asked again about a thread that has not moved", async () => {
    const threads = [
      { number: 1, title: "Answered", opened, comments: ["NONE", "MEMBER"] },
      { number: 2, title: "Reviewed", opened, pull: true, reviews: ["OWNER"] },
      { number: 3, title: "Our own", opened, by: "COLLABORATOR" },
      { number: 4, title: "A bot's", opened, pull: true, by: "bot" },
      { number: 5, title: "A draft", opened, pull: "draft" },
      { number: 6, title: "Me too <i>", opened, comments: ["NONE", "bot"] },
      { number: 7, title: "A patch", opened: "2026-06-01T00:00:00Z", pull: true, votes: 8 },
      { number: 8, title: "Just in", opened: "2026-06-15T00:00:00Z" },
    ];
    const viewer = await startViewer({
      env: { PKGSTATS_GITHUB_TOKEN: "made-up-token" },
      packages: [aSoundPackage("alder").repo("ovarnak/alder", { openIssues: 8, threads })],
    });
    const { reasons, context, unchecked } = attentionOf(await settledAccount(viewer), "alder");
    expect(reasons[0].items.map(({ id }) => id)).toEqual(["ovarnak/alder#6", "ovarnak/alder#7"]);
    expect([context[0].text, unchecked]).toEqual(["8 open issues and pull requests", ["packaging"]]);
    expect((await viewer.page("/@ovarnak")).text).toMatch(
      /The oldest, #6 “Me too <i>”.*most wanted is #7 “A patch” \(8 votes\)/,
    );
    viewer.up.github.clearRequests();
    viewer.clock.advance(DAY);
    await settledAccount(viewer);
    expect(viewer.up.github.requestsTo(/comments|reviews/)).toEqual([]);
  });

  it("gives the commits in a package's own folder since its release", async () => {
    const commits = [
      { message: "Released long ago", date: "2019-01-01T00:00:00Z", path: "birch/index.js" },
      { message: "Fix a leak\n\nAt length.", date: "2026-04-01T00:00:00Z", path: "alder/index.js" },
      { message: "Too fresh", date: "2026-06-10T00:00:00Z", path: "birch/index.js" },
    ];
    const inGrove = (name) => aSoundPackage(name).repo("ovarnak/grove", { directory: name, commits });
    const account = await settledAccount(
      await startViewer({ packages: [inGrove("alder"), inGrove("birch")] }),
    );
    expect(attentionOf(account, "alder").reasons).toMatchObject([
      {
        text: "1 commit since 1.0.0 is not released, from “Fix a leak” on 1 Apr 2026",
        url: expect.stringMatching(/^https:\/\/github.com\/ovarnak\/grove\/compare\/\w{40}\.\.\.HEAD$/),
      },
    ]);
    expect(kindsOf(account, "birch")).toEqual([]);
  });
});
