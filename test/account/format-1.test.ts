// What store format 1 kept of an account: verdicts, snapshots and snoozes, written here in its own shapes.
import { expect, it } from "vitest";
import { FORMAT_1_VERDICT } from "../../src/services/account/evidence.ts";
import { writeStored } from "../../src/services/resources/stored.ts";
import { jsonKind } from "../../src/store/documents/documents.ts";
import { startViewer } from "../support/viewer.ts";
import { aSoundPackage, attentionOf, linesOf, settledAccount } from "./dashboard.ts";

const OLD = {
  kind: "advisory",
  text: "A low-severity advisory affects the latest version: Leak",
  items: ["1"],
};

it("shows an old verdict until there is evidence, keeps a snooze to its items, and takes no new rule for news", async () => {
  const commits = [{ message: "Fix a leak", date: "2026-01-01T00:00:00Z" }];
  const viewer = await startViewer({
    packages: [
      aSoundPackage("alder")
        .advisory("*", { id: 1, title: "Leak", severity: "low" })
        .advisory("*", { id: 2, title: "Escape", severity: "critical" })
        .repo("ovarnak/alder", { commits }),
    ],
  });
  const { ctx } = viewer;
  const reasons = [
    { ...OLD, weight: 4, action: { label: "Read the advisory", url: "https://advisories.example.test/1" } },
  ];
  const verdict = {
    version: "1.0.0",
    setAside: null,
    repository: null,
    hasOlderMajor: false,
    reasons,
    unchecked: [],
  };
  await writeStored(ctx, FORMAT_1_VERDICT, [["alder", verdict]]);
  const value = [{ name: "alder", week: 2331, month: 9990, estimated: false, reasons: [OLD], unchecked: [] }];
  await ctx.store.snapshots.put(jsonKind("account"), "@ovarnak", { day: "2026-06-08", value });
  await ctx.store.db.write((sql) =>
    sql.insertInto("snoozes").values({ name: "alder", kind: "advisory", until: "2026-08-01" }).execute(),
  );
  await ctx.store.watchlist.add("alder", 0);

  expect(attentionOf(await viewer.api("/watchlist"), "alder")).toMatchObject({
    snoozed: [{ text: OLD.text, weight: 4 }],
    unchecked: expect.arrayContaining(["unexpected-release", "advisory", "exposed-version", "packaging"]),
  });

  const account = await settledAccount(viewer);
  expect(attentionOf(account, "alder")).toMatchObject({
    reasons: [{ items: [{ id: "2" }] }, { kind: "unreleased" }],
    snoozed: [{ items: [{ id: "1" }] }],
  });
  expect(linesOf(account)).toEqual([
    "new alder: A critical-severity advisory affects the latest version: Escape",
  ]);
});
