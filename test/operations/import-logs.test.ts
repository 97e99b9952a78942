import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { importLogs } from "../../src/services/downloads/import-logs.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { aLog, downloads } from "./access-logs.ts";

const NO_SERVICE = { PKGSTATS_DOWNLOADS_URL: "off", PKGSTATS_CHANGES_URL: "off" };
const packages = [
  aPackage("fernwick").version("1.0.0").version("2.0.0").maintainer("kim"),
  aPackage("mosskit"),
];

it("shows the counts on pages, cards and lists that were seen before the import", async () => {
  const viewer = await startViewer({ packages, env: NO_SERVICE });
  expect((await viewer.api("/packages/fernwick")).downloads).toBeNull();
  await viewer.api("/discover/popular");
  const log = aLog([
    ...downloads("fernwick", 1, 1200),
    "?",
    ...downloads("fernwick", 15, 34),
    ...downloads("mosskit", 15, 5),
  ]);

  expect(await importLogs(viewer.ctx, log)).toEqual({
    lines: 1240,
    unreadable: 1,
    downloads: 1239,
    added: 1239,
    packages: 2,
    days: { from: "2026-06-01", to: "2026-06-15" },
  });

  const figures = { week: 34, month: 1234, through: "2026-06-15" };
  const popular = (await viewer.api("/discover/popular")).results;
  expect(popular.map(({ name, downloads }) => [name, downloads.month])).toEqual([
    ["fernwick", 1234],
    ["mosskit", 5],
  ]);
  expect((await viewer.api("/packages/fernwick")).downloads).toEqual(figures);
  expect((await viewer.api("/suggest?q=fern")).results[0].downloads).toEqual(figures);
  expect((await viewer.api("/accounts/kim")).packages[0].downloads).toEqual(figures);
  await expect.poll(async () => (await viewer.page("/pkg:fernwick")).text).toContain("1,234");
});

it("leaves a day that no log covers unknown, not zero", async () => {
  const viewer = await startViewer({ packages, env: NO_SERVICE });
  await importLogs(viewer.ctx, aLog([...downloads("fernwick", 1, 2), ...downloads("mosskit", 3, 1)]));
  const { points } = await viewer.api("/downloads/fernwick?from=2026-06-01&to=2026-06-03");
  expect(points.map((point) => point.downloads)).toEqual([2, null, 0]);
});

it("counts the same or an overlapping log once, gzipped or not, even when both are imported at once", async () => {
  const { ctx, api } = await startViewer({ packages, env: NO_SERVICE });
  const [first, second, third] = [1, 2, 3].map((day) => downloads("fernwick", day, 10));
  const imports = await Promise.all([
    importLogs(ctx, aLog([...first, ...second])),
    importLogs(ctx, aLog([...second, ...third], { gzipped: true })),
  ]);
  expect(imports[0].added + imports[1].added).toBe(30);
  expect(await importLogs(ctx, aLog(first))).toMatchObject({ downloads: 10, added: 0 });
  expect((await api("/packages/fernwick")).downloads.month).toBe(30);
});

it("moves every package's week when a later log names only others", async () => {
  const { ctx, api } = await startViewer({ packages, env: NO_SERVICE });
  await importLogs(ctx, aLog(downloads("fernwick", 1, 10)));
  await importLogs(ctx, aLog(downloads("mosskit", 15, 1)));
  expect((await api("/suggest?q=fern")).results[0].downloads).toEqual({
    week: 0,
    month: 10,
    through: "2026-06-15",
  });
});

it("updates the shares by version at once", async () => {
  const { ctx, api } = await startViewer({ packages, env: NO_SERVICE });
  const majors = async () => (await api("/adoption/fernwick")).majors.map(({ downloads }) => downloads);
  await importLogs(ctx, aLog(downloads("fernwick", 15, 3, "1.0.0")));
  expect(await majors()).toEqual([3]);
  await importLogs(ctx, aLog(downloads("fernwick", 15, 7, "2.0.0")));
  expect(await majors()).toEqual([7, 3]);
});

it("charts private packages from the log and public ones from the downloads service", async () => {
  const { ctx, api } = await startViewer({
    packages: [aPackage("fernwick").daily(10), aPackage("@acme/vault")],
    env: { PKGSTATS_PRIVATE_SCOPES: "@acme" },
  });
  await importLogs(ctx, aLog([...downloads("fernwick", 15, 1), ...downloads("@acme/vault", 15, 4)]));
  expect((await api("/packages/fernwick")).downloads.month).toBe(300);
  expect((await api("/packages/@acme/vault")).downloads.month).toBe(4);
});

it("counts nothing of a log that turns out to be cut short", async () => {
  const { ctx } = await startViewer({ env: NO_SERVICE });
  const log = aLog(downloads("fernwick", 1, 12_000), { gzipped: true });
  writeFileSync(log, readFileSync(log).subarray(0, -100));
  await expect(importLogs(ctx, log)).rejects.toThrow(/gzip|cut/);
  expect(await ctx.store.logged.days()).toEqual([]);
});
