import { describe, expect, it } from "vitest";
import { startTerminal } from "./terminal.ts";

describe("pkgstats pkg:<name>", () => {
  it("shows a package, and the second time asks nobody", async () => {
    const { pkgstats, up } = await startTerminal();
    const first = await pkgstats("pkg:fernwick");
    expect(first).toMatchObject({ status: 0, stderr: "" });
    expect(first.stdout).toMatch(/^fernwick 2\.0\.0 · 16 Jan 2020/);
    expect(first.stdout).toMatch(/^Downloads +21,000 in 7 days · 90,000 in 30 days$/m);
    expect(first.stdout).toMatch(/^ +21K ┤⠉+$/m);
    expect(first.stdout).toMatch(/^Dependencies +1: mossbank$/m);
    for (const service of up.services) service.clearRequests();
    expect(await pkgstats("pkg:fernwick")).toEqual(first);
    expect(up.services.flatMap(({ requests }) => requests)).toEqual([]);
  });

  it("shows another version, a deprecation and an advisory", async () => {
    const { pkgstats } = await startTerminal();
    expect((await pkgstats("pkg:fernwick@1")).stdout).toContain("npm install fernwick@1.0.0");
    expect((await pkgstats("pkg:mossbank")).stdout).toContain("• Deprecated: Use reedling.");
    expect((await pkgstats("pkg:reedling")).stdout).toMatch(
      /• moderate: Made-up flaw.*Advisories +1 moderate/s,
    );
  });

  it("exits 1 for what does not exist, and tells that from a registry that fails", async () => {
    const { pkgstats, up } = await startTerminal();
    expect(await pkgstats("pkg:nosuch --json")).toEqual({
      status: 1,
      stdout: "",
      stderr: "The registry has no package named nosuch.\nTo look for it: pkgstats search nosuch\n",
    });
    up.registry.fail(403);
    const { status, stderr } = await pkgstats("pkg:fernwick");
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^The registry (?!has no)/)]);
  });

  it("falls back on the store, and says how old that is", async () => {
    const { pkgstats } = await startTerminal();
    const { stdout } = await pkgstats("pkg:fernwick");
    expect(await pkgstats("pkg:fernwick --offline --refresh-minutes 0")).toEqual({
      status: 0,
      // Advisories that could not be refreshed are no all-clear.
      stdout: stdout.replace("None known", "None on this version · 1 dependency unchecked"),
      stderr: expect.stringMatching(/offline.* The oldest part of this answer was stored /),
    });
  });

  it("gives no zero for counts that are switched off", async () => {
    const { stdout } = await (await startTerminal()).pkgstats("pkg:fernwick --downloads-url off");
    expect(stdout).toMatch(/^Downloads +\D+$/m);
    expect(stdout).not.toContain("┤");
  });
});

it("pkgstats @<account> ranks packages by attention, with their reasons", async () => {
  const { pkgstats } = await startTerminal();
  const { status, stdout } = await pkgstats("@wren");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Downloads +21,070 in 7 days/m);
  expect(stdout).toMatch(
    /^fernwick +\d+\.\d +2\.0\.0 +90K .*\n +• Depends on mossbank, which is deprecated$/m,
  );
  const filtered = (await pkgstats("@wren --reason advisory")).stdout;
  expect(filtered.match(/^(fernwick|reedling)/gm)).toEqual(["reedling"]);
  expect((await pkgstats("@wren --filter zzz")).stdout).toContain("None of its packages matches.");
  expect(await pkgstats("@nobody")).toMatchObject({ status: 1, stdout: "" });
});

describe("pkgstats search", () => {
  it("lists matches a page at a time, and no match is no failure", async () => {
    const { pkgstats } = await startTerminal();
    // The registry's search leaves deprecated packages out, so this one comes from the store.
    await pkgstats("pkg:mossbank");
    const { stdout } = await pkgstats("search router --size 1");
    expect(stdout).toMatch(/^fernwick +2\.0\.0 +90K +▄+ .*A made-up router/m);
    expect(stdout).toContain("1 to 1 of 2 packages. For more, add --page 2.");
    expect((await pkgstats("search router --size 1 --page 2")).stdout).toMatch(/^mossbank .*Deprecated\./m);
    expect(await pkgstats("search zzzz")).toEqual({
      status: 0,
      stdout: 'No package matches "zzzz".\n',
      stderr: "",
    });
  });

  it("does not pass a failed search off as an empty one", async () => {
    const { pkgstats, up } = await startTerminal();
    up.registry.fail(403);
    expect(await pkgstats("search router")).toMatchObject({ status: 1, stdout: "" });
  });
});

it("pkgstats compare totals a range, sums a+b, and names what it could not find", async () => {
  const { pkgstats } = await startTerminal();
  const { status, stdout } = await pkgstats(
    "compare fernwick vs mossbank+reedling --from 2024-01-01 --to 2024-01-10",
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/^fernwick +30,000 +93% .*\nmossbank\+reedling +2,100 +7% /m);
  expect(await pkgstats("compare fernwick nosuch")).toEqual({
    status: 1,
    stdout: expect.stringContaining("fernwick"),
    stderr: "The registry has no package named nosuch.\n",
  });
});

it("says how many days of outage a total lacks", async () => {
  const { pkgstats, up } = await startTerminal();
  up.downloads.outage(new Date(Date.now() - 15 * 86_400_000).toISOString().slice(0, 10));
  for (const line of ["pkg:fernwick", "@wren"])
    expect((await pkgstats(line)).stdout).toMatch(/in 7 days .* in 30 days \(1 missing\)/);
  expect((await pkgstats("compare fernwick")).stdout).toContain("The totals lack 1 day on which");
});

it("exits 1 from a comparison whose downloads could not be read", async () => {
  const { pkgstats, up } = await startTerminal();
  up.downloads.fail(500);
  expect(await pkgstats("compare fernwick")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("No counts for fernwick"),
  });
});

it("points a search for an account to its command", async () => {
  const { pkgstats } = await startTerminal();
  expect((await pkgstats("search @nobody")).stdout).toContain("run: pkgstats @nobody");
});
