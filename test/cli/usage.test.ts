import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import own from "../../package.json" with { type: "json" };
import { type Declaration, GROUPS } from "../../src/cli/program/declarations.ts";
import { startTerminal } from "./terminal.ts";

const COMMANDS: Declaration[] = Object.values(GROUPS).flat();

describe("help", () => {
  it("lists every command, and gives the version, without opening a store", async () => {
    const { pkgstats, env } = await startTerminal();
    const help = await pkgstats("--help");
    expect(help).toMatchObject({ status: 0, stderr: "" });
    for (const { name } of COMMANDS) expect(help.stdout).toContain(`\n  ${name} `);
    expect(help.stdout).toContain("Examples:\n  pkgstats --open");
    expect(await pkgstats("help")).toEqual(help);
    expect(await pkgstats("--version")).toEqual({ status: 0, stdout: `${own.version}\n`, stderr: "" });
    expect(existsSync(env.PKGSTATS_DATABASE)).toBe(false);
  });

  it.each([
    ["pkg:react --help", "pkgstats pkg:<name> [options]", "pkgstats pkg:semver@6"],
    ["help pkg", "pkgstats pkg:<name> [options]", "--json"],
    ["help @wren", "pkgstats @<account> [options]", "--reason <kind>"],
    ["help watch add", "pkgstats watch add [options] <name|@account...>", "--json"],
  ])("answers %s with that command's own", async (line, usage, detail) => {
    const { status, stdout } = await (await startTerminal()).pkgstats(line);
    expect([status, stdout.split("\n")[0]]).toEqual([0, `Usage: ${usage}`]);
    expect(stdout).toContain(detail);
  });

  it("fits a narrow terminal", async () => {
    const { stdout } = await (await startTerminal()).pkgstats("--help", { COLUMNS: "40" });
    expect(stdout).toContain("  search <text...>\n    find packages\n");
    expect(stdout.split("\n").filter((line) => line.length > 40)).toEqual([]);
  });
});

describe("wrong usage", () => {
  it.each([
    ["serach router", "Unknown command 'serach'. Did you mean search?"],
    ["comp a b", "Did you mean compare?"],
    ["watch ad fernwick", "Did you mean add?"],
    ["react", "Unknown command 'react'. For the package, write pkg:react."],
    ["view react", "Did you mean pkg:react?"],
    ["search router --sise 3", "Did you mean --size?\nFor help: pkgstats search --help"],
    ["--prot 80", "Did you mean --port?"],
    ["--port eighty", "it must be a whole number"],
    ["search", "Missing required argument"],
    ["search router --size 0", "from 1 to 250"],
    ["pkg:", "is not a valid package name"],
    ["@", "is not a valid account name"],
    ["compare fernwick --from 2026-13-01", "YYYY-MM-DD"],
    ["project --fail-on grave", "low, moderate, high, critical"],
    ["bot", "Usage: pkgstats bot"],
  ])("pkgstats %s exits 2, explains, and asks nobody", async (line, advice) => {
    const { pkgstats, up } = await startTerminal();
    expect(await pkgstats(line)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(advice) });
    expect(up.registry.requests).toEqual([]);
  });
});

it("lists the settings that are set, and hides secrets", async () => {
  const { pkgstats } = await startTerminal();
  const env = { PKGSTATS_GITHUB_TOKEN: "made-up-secret" };
  const [text, json] = await Promise.all([
    pkgstats("settings --port 81", env),
    pkgstats("settings --json", env),
  ]);
  expect(text.stdout).toMatch(/^--port .* = 81$/m);
  expect(text.stdout).toMatch(/^--github-token .* = \(hidden\)$/m);
  expect(JSON.parse(json.stdout).settings).toContainEqual(
    expect.objectContaining({ variable: "PKGSTATS_GITHUB_TOKEN", value: "(hidden)" }),
  );
  expect(text.stdout + json.stdout).not.toContain("made-up-secret");
});
