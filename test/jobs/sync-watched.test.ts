import { describe, expect, it } from "vitest";
import { syncDueWatches, syncWatched } from "../../src/jobs/sync-watched.ts";
import { DAY_MS } from "../../src/model/day.ts";
import { aPackage } from "../builders/package.ts";
import { aDatabase } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";

const MINUTE = 60_000;
const NAMES = ["fernwick", "mossbank", "reedling"];

async function startWatching(subjects = NAMES, env = {}) {
  const packages = NAMES.map((name) => aPackage(name).maintainer("moss").daily(10));
  const viewer = await startViewer({ packages, env });
  for (const subject of subjects) await viewer.ctx.store.watchlist.add(subject, viewer.clock.now());
  return viewer;
}

const fetches = ({ up }) =>
  NAMES.map((name) => up.registry.requestsTo(({ path }) => path === `/${name}`).length);

describe("refreshing the watchlist", () => {
  it("refreshes packages and accounts, takes their snapshots, and reports its progress", async () => {
    const viewer = await startWatching(["@moss", "fernwick"]);
    const progress = [];
    const report = await syncWatched(viewer.ctx, {
      onlyDue: false,
      onProgress: (step) => progress.push(step),
    });
    expect(report).toEqual({
      synced: ["@moss", "fernwick"],
      failed: [],
      snapshots: { taken: 2, failed: [], left: 0 },
    });
    expect(progress.at(-1)).toEqual({ subject: "fernwick", failure: null, done: 2, total: 2 });
    expect(fetches(viewer)).toEqual([1, 1, 1]);
  });

  it("refreshes each once a day", async () => {
    const viewer = await startWatching();
    await syncDueWatches(viewer.ctx);
    viewer.clock.advance(DAY_MS - 1);
    await syncDueWatches(viewer.ctx);
    expect(fetches(viewer)).toEqual([1, 1, 1]);
    viewer.clock.advance(1);
    await syncDueWatches(viewer.ctx);
    expect(fetches(viewer)).toEqual([2, 2, 2]);
  });

  it("says what failed and why, and refreshes the rest", async () => {
    const viewer = await startWatching();
    viewer.up.registry.fail(500, { match: "/fernwick" });
    expect(await syncWatched(viewer.ctx, { onlyDue: false })).toMatchObject({
      synced: ["mossbank", "reedling"],
      failed: [{ subject: "fernwick", cause: expect.stringContaining("500") }],
    });
  });

  it("tries a failure again after a pause that grows to an hour", async () => {
    const viewer = await startWatching(["fernwick"]);
    viewer.up.registry.fail(500);
    const triedAt: number[] = [];
    for (let minute = 0; minute <= 200; minute += 5) {
      viewer.up.registry.clearRequests();
      await syncDueWatches(viewer.ctx);
      if (fetches(viewer)[0] > 0) triedAt.push(minute);
      viewer.clock.advance(5 * MINUTE);
    }
    expect(triedAt).toEqual([0, 5, 10, 20, 40, 80, 140, 200]);

    viewer.up.registry.clearFaults();
    expect((await syncWatched(viewer.ctx, { onlyDue: true })).synced).toEqual([]);
    expect((await syncWatched(viewer.ctx, { onlyDue: false })).synced).toEqual(["fernwick"]);
  });

  it("goes on after a restart with what was left, at once", async () => {
    const env = { PKGSTATS_DATABASE: await aDatabase() };
    const first = await startWatching(NAMES, env);
    first.up.registry.fail("hang", { match: "/mossbank", times: 1 });
    const cutShort = syncDueWatches(first.ctx).catch(() => {});
    await expect.poll(() => fetches(first), { timeout: 30_000 }).toEqual([1, 1, 0]);
    await first.close();
    await cutShort;

    const second = await startViewer({ env, up: first.up, clock: first.clock });
    expect((await syncWatched(second.ctx, { onlyDue: true })).synced).toEqual(["mossbank", "reedling"]);
    expect(fetches(second)).toEqual([1, 2, 1]);
  });
});
