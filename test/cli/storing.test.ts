import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { aStoreFile } from "../support/database.ts";
import { startTerminal } from "./terminal.ts";

it("watches what exists, refreshes it, and stops watching", async () => {
  const { pkgstats } = await startTerminal();
  expect(await pkgstats("watch add fernwick nosuch @wren")).toEqual({
    status: 1,
    stdout: expect.stringContaining("Watching fernwick and @wren."),
    stderr: "The registry has no package named nosuch.\n",
  });
  expect((await pkgstats("watch list")).stdout).toMatch(/^@wren .* not yet$/m);
  expect(await pkgstats("sync")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Refreshed .*@wren/),
  });
  expect((await pkgstats("sync --due")).stdout).toBe("Nothing is due.\n");
  expect((await pkgstats("watch list")).stdout).toContain("• Depends on mossbank");
  expect(await pkgstats("watch remove fernwick reedling")).toEqual({
    status: 1,
    stdout: "No longer watching fernwick.\n",
    stderr: "The watchlist does not have reedling.\n",
  });
});

it("lists what needs attention in a watched account, most pressing first", async () => {
  const { pkgstats } = await startTerminal();
  await pkgstats("watch add @wren");
  await pkgstats("sync");
  const scores = JSON.parse((await pkgstats("watch list --json")).stdout).packages.map(
    ({ attention }) => attention.score,
  );
  expect(scores).toHaveLength(2);
  expect(scores[0]).toBeGreaterThan(scores[1]);
  expect((await pkgstats("watch list")).stdout).toContain("• Depends on mossbank");
  expect(await pkgstats("sync --offline")).toEqual({
    status: 1,
    stdout: "",
    stderr: "Nothing can be refreshed while offline is on.\n",
  });
});

it("exits 1 from a sync that could not refresh everything", async () => {
  const { pkgstats, up } = await startTerminal();
  await pkgstats("watch add mossbank reedling");
  up.registry.fail(403, { match: "/mossbank" });
  expect(await pkgstats("sync --refresh-minutes 0")).toEqual({
    status: 1,
    stdout: expect.stringContaining("Refreshed reedling."),
    stderr: expect.stringMatching(/^Not everything could be refreshed\.\nmossbank: /),
  });
});

it("imports a catalogue that can be searched offline, and carries it through a backup", async () => {
  const { pkgstats, write } = await startTerminal();
  write("catalogue.csv", "name,version,downloads,description\nsedgely,1.2.3,4000,Made-up marsh maps\n");
  expect((await pkgstats("import catalogue.csv")).stdout).toBe("Imported 1 row: 1 new to the index.\n");
  expect((await pkgstats("backup copy")).stdout).toMatch(/^Saved 1 package and 0 watches to copy /);
  for (const refused of ["backup copy", "restore copy"])
    expect(await pkgstats(refused)).toMatchObject({ status: 1, stderr: expect.stringContaining("--force") });
  const other = { PKGSTATS_DATABASE: aStoreFile() };
  expect((await pkgstats("restore copy", other)).stdout).toBe(
    "Restored 1 package and 0 watches from copy.\n",
  );
  expect((await pkgstats("search marsh --offline", other)).stdout).toMatch(/^sedgely +1\.2\.3 +4K/m);
});

it("counts an access log once", async () => {
  const { pkgstats, write } = await startTerminal();
  const request = "GET /fernwick/-/fernwick-2.0.0.tgz HTTP/1.1";
  write("access.log", `192.0.2.1 - - [02/Mar/2026:10:00:00 +0000] "${request}" 200 512 "-" "npm/11"\n`);
  expect((await pkgstats("import-logs access.log")).stdout).toMatch(
    /^access\.log: 1 download of 1 package.*; 1 new\./,
  );
  expect((await pkgstats("import-logs access.log")).stdout).toContain("; 0 new.");
});

it("serves when no command is named, stops cleanly, and says when its port is taken", async () => {
  const { pkgstats, spawn } = await startTerminal();
  const { child, output, exited } = await spawn();
  await expect.poll(() => output.stdout, { timeout: 45_000 }).toContain("running at");
  const port = /running at http:\/\/[^"]+:(\d+)/.exec(output.stdout)[1];
  expect(await pkgstats(`--port ${port}`)).toMatchObject({
    status: 1,
    stderr: `Port ${port} is in use. Choose another with --port.\n`,
  });
  child.kill("SIGTERM");
  expect(await exited).toBe(0);
});

it("raises an alert at a sync, lists it with the tasks, and marks the release as one's own", async () => {
  const { pkgstats, up } = await startTerminal();
  const teasel = () => aPackage("teasel").version("1.0.0").publisher("wren");
  up.add(teasel());
  await pkgstats("watch add teasel");
  await pkgstats("sync");
  up.add(teasel().version("1.0.1").publisher("stranger").published(Date.now()));
  await pkgstats("sync --refresh-minutes 0");
  expect((await pkgstats("watch list")).stdout).toMatch(
    /Alerts\n.*teasel: Version 1.0.1[\s\S]*1\. +Check who released teasel/,
  );
  expect(await pkgstats("watch mine teasel@1.0.0")).toMatchObject({
    stderr: expect.stringContaining("no unexpected release"),
  });
  expect((await pkgstats("watch mine teasel@1.0.1")).stdout).toBe("teasel 1.0.1 is marked as yours.\n");
  expect((await pkgstats("watch list")).stdout).not.toContain("Check who released");
});
