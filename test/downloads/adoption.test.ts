import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startViewer } from "../support/viewer.ts";
import { DAY, rowsOf, settledPage } from "./reading.ts";

const withUse = (counts) => aPackage("@reed/core").version("2.1.0").daily(100).versionDownloads(counts);

it("divides last week's downloads by major and minor", async () => {
  const viewer = await startViewer({
    packages: [withUse({ "1.0.0": 50, "1.0.1": 10, "2.0.0": 30, "2.1.0": 10, "0.9.0": 0 })],
  });
  expect(await viewer.api("/adoption/@reed/core")).toMatchObject({
    majors: [
      { line: "2.x", downloads: 40, share: 0.4 },
      { line: "1.x", downloads: 60, share: 0.6 },
    ],
    minors: [
      { line: "2.1.x", downloads: 10 },
      { line: "2.0.x", downloads: 30 },
      { line: "1.0.x", downloads: 60 },
    ],
  });
});

it("keeps one snapshot a week, charts them with a gap for a missed week, and says since when", async () => {
  const viewer = await startViewer();
  for (const [days, moved] of [
    [0, 10],
    [1, 20],
    [7, 50],
    [14, 90],
  ]) {
    viewer.clock.advance(days * DAY);
    viewer.up.add(withUse({ "1.0.0": 100 - moved, "2.1.0": moved }));
    await viewer.api("/adoption/@reed/core");
    await viewer.settle();
  }
  const { snapshots } = await viewer.api("/adoption/@reed/core");
  expect(snapshots.map(({ day, majors }) => [day, majors[0].share])).toEqual([
    ["2026-06-15", 0.2],
    ["2026-06-22", 0.5],
    ["2026-07-06", 0.9],
  ]);
  const { text, document } = await settledPage(viewer, "/pkg:@reed/core?tab=downloads");
  expect(text).toContain("since the week of 15 Jun 2026");
  expect(rowsOf(document.querySelector("#versions-used .chart table")).map((row) => row[1])).toEqual([
    "20%",
    "50%",
    "no data",
    "90%",
  ]);
});

it("serves the stored split while the service is down, and takes no snapshot of it", async () => {
  const viewer = await startViewer({ packages: [withUse({ "2.1.0": 7 })] });
  const before = await viewer.api("/adoption/@reed/core");
  viewer.up.downloads.fail(500);
  viewer.clock.advance(8 * DAY);
  await viewer.api("/adoption/@reed/core");
  await viewer.settle();
  expect(await viewer.api("/adoption/@reed/core")).toEqual(before);
});

it("says so when a package has not been counted", async () => {
  const viewer = await startViewer({ packages: [aPackage("newsprout")] });
  expect(await viewer.api("/adoption/newsprout")).toMatchObject({
    status: 404,
    detail: expect.stringContaining("counted"),
  });
});
