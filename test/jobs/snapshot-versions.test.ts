import { describe, expect, it } from "vitest";
import { snapshotVersions } from "../../src/jobs/snapshot-versions.ts";
import { addDays, DAY_MS, dayOf } from "../../src/model/day.ts";
import { parsePackageName } from "../../src/model/package/names.ts";
import { loadAdoption } from "../../src/services/downloads/adoption.ts";
import { syncSubject } from "../../src/services/watchlist/watchlist.ts";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";

const HOUR = 3_600_000;

const counted = (name: string) => aPackage(name).daily(10);

const askedFor = ({ up }) => up.downloads.requestsTo(/^\/versions\//).map(({ path }) => path.split("/")[2]);

async function startViewing(packages, options = {}) {
  const viewer = await startViewer({ packages, ...options });
  await viewer.ctx.store.watchlist.markViewed(
    packages.map(({ name }) => name),
    dayOf(viewer.clock.now()),
  );
  return viewer;
}

async function weeksOf({ ctx }, name: string) {
  const adoption = await loadAdoption(ctx, parsePackageName(name));
  return adoption.status === "found" && adoption.value.snapshots.map(({ day }) => day);
}

describe("weekly snapshots of downloads by version", () => {
  it("cover watched packages, then those of watched accounts, then recently viewed ones", async () => {
    const viewer = await startViewer({
      packages: [
        counted("watched"),
        counted("owned").maintainer("moss"),
        counted("viewed"),
        counted("forgotten"),
      ],
    });
    const { ctx, clock } = viewer;
    const { watchlist } = ctx.store;
    await watchlist.markViewed(["viewed", "watched", "@reed"], addDays(dayOf(clock.now()), -28));
    await watchlist.markViewed(["forgotten"], addDays(dayOf(clock.now()), -29));
    for (const subject of ["@moss", "watched"]) await watchlist.add(subject, clock.now());
    await syncSubject(ctx, "@moss");
    expect(await snapshotVersions(ctx)).toEqual({ taken: 3, failed: [], left: 0 });
    expect(askedFor(viewer)).toEqual(["watched", "owned", "viewed"]);
  });

  it("ask once a week, even about a package that has no counts", async () => {
    const viewer = await startViewing([counted("fernwick"), aPackage("uncounted")]);
    for (let day = 0; day < 7; day++) {
      await snapshotVersions(viewer.ctx);
      viewer.clock.advance(DAY_MS);
    }
    expect(askedFor(viewer).sort()).toEqual(["fernwick", "fernwick", "uncounted", "uncounted"]);
    expect(await weeksOf(viewer, "fernwick")).toEqual(["2026-06-15", "2026-06-22"]);
  });

  it("miss no week that begins while the last one's counts are still fresh", async () => {
    const viewer = await startViewing([counted("fernwick")], { now: "2026-06-21T23:30:00Z" });
    const taken = [];
    for (let hour = 0; hour < 8; hour++) {
      taken.push((await snapshotVersions(viewer.ctx)).taken);
      viewer.clock.advance(HOUR);
    }
    expect(taken.filter(Boolean)).toEqual([1, 1]);
  });

  it("take 200 in a run, and the rest in the next", async () => {
    const viewer = await startViewing(Array.from({ length: 203 }, (_, index) => counted(`fern-${index}`)));
    expect(await snapshotVersions(viewer.ctx)).toMatchObject({ taken: 200, left: 3 });
    expect(await snapshotVersions(viewer.ctx)).toMatchObject({ taken: 3, left: 0 });
  });

  it("give up on a failing service after five, say why, and catch up an hour later", async () => {
    const viewer = await startViewing(Array.from({ length: 7 }, (_, index) => counted(`fern-${index}`)));
    const mend = viewer.up.downloads.fail(500);
    const { failed, ...counts } = await snapshotVersions(viewer.ctx);
    expect([counts, failed.length, failed[0].cause]).toEqual([
      { taken: 0, left: 2 },
      5,
      expect.stringContaining("500"),
    ]);
    mend();
    viewer.clock.advance(HOUR);
    expect(await snapshotVersions(viewer.ctx)).toEqual({ taken: 7, failed: [], left: 0 });
  });

  it("send no private name to the downloads service", async () => {
    const viewer = await startViewing([counted("@acme/billing")], {
      env: { PKGSTATS_PRIVATE_SCOPES: "@acme" },
    });
    expect(await snapshotVersions(viewer.ctx)).toEqual({ taken: 0, failed: [], left: 0 });
    expect(viewer.up.downloads.requests).toEqual([]);
  });
});
