import { describe, expect, it } from "vitest";
import { startTerminal } from "./terminal.ts";

async function inProject(dependencies: Record<string, string>) {
  const terminal = await startTerminal();
  terminal.write("package.json", { name: "app", dependencies });
  return terminal;
}

describe("pkgstats project", () => {
  it("judges this folder's dependencies, and exits 0 whatever it finds", async () => {
    const { pkgstats } = await inProject({
      fernwick: "^1",
      mossbank: "*",
      reedling: "*",
      own: "file:../own",
    });
    const { status, stdout } = await pkgstats("project");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^reedling .* vulnerable\n +• moderate: Made-up flaw/m);
    expect(stdout).toMatch(/^mossbank .* deprecated\n +• Use reedling\./m);
    expect(stdout).toMatch(/^fernwick .* 1\.0\.0 +2\.0\.0 +90K +major behind$/m);
    expect(stdout).toMatch(/^own .* not from a registry$/m);
  });

  it("names a missing file, and the line of broken JSON", async () => {
    const { pkgstats, write } = await startTerminal();
    expect(await pkgstats("project")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no package.json"),
    });
    write("package.json", '{\n"name": "app",\n"dependencies" {}\n}');
    expect(await pkgstats("project")).toMatchObject({ status: 1, stderr: expect.stringMatching(/line 3/i) });
  });
});

describe("--fail-on", () => {
  it("fails at the severity and not below it, after printing the report", async () => {
    const { pkgstats } = await inProject({ reedling: "*" });
    expect(await pkgstats("project --fail-on high")).toMatchObject({ status: 0, stderr: "" });
    const { status, stdout, stderr } = await pkgstats("project --fail-on moderate --json");
    expect([status, stderr]).toEqual([1, "Found 1 advisory of severity moderate or above.\n"]);
    expect(JSON.parse(stdout).dependencies[0].advisories).toHaveLength(1);
  });

  it("counts the indirect dependencies of a lock file", async () => {
    const { pkgstats, write } = await inProject({ fernwick: "^1" });
    const packages = {
      "": { dependencies: { fernwick: "^1" } },
      "node_modules/fernwick": { version: "1.0.0", dependencies: { reedling: "*" } },
      "node_modules/reedling": { version: "1.0.0" },
    };
    write("package-lock.json", { lockfileVersion: 3, packages });
    const { status, stdout } = await pkgstats("project --fail-on low");
    expect([status, stdout]).toEqual([1, expect.stringContaining("• reedling 1.0.0 moderate:")]);
  });

  it("does not pass when advisories cannot be read, even if clean ones are stored", async () => {
    const { pkgstats, up } = await inProject({ fernwick: "*" });
    expect((await pkgstats("project --fail-on low")).status).toBe(0);
    up.registry.fail(403, { match: /advisories/ });
    expect(await pkgstats("project --fail-on low --refresh-minutes 0")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Advisories could not be checked for fernwick."),
    });
  });

  it("passes over private packages only when told to", async () => {
    const { pkgstats } = await inProject({ fernwick: "*", "@inside/tools": "*" });
    const env = { PKGSTATS_PRIVATE_SCOPES: "@inside" };
    expect(await pkgstats("project --fail-on low", env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--skip-private"),
    });
    expect((await pkgstats("project --fail-on low --skip-private", env)).status).toBe(0);
  });
});
