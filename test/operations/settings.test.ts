import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { SETTING_KEYS, variableOf } from "../../src/config/definitions.ts";
import { PUBLIC_REGISTRY } from "../../src/config/npm-config.ts";
import { loadSettings } from "../../src/config/settings.ts";
import { SettingError } from "../../src/config/sources.ts";
import { aFolder } from "../support/database.ts";
import { runProgram } from "../support/program.ts";
import { isolatedEnv } from "../support/settings.ts";

function settingsFrom({
  flags = {},
  env = {},
  file = "{}" as string | Buffer,
  npmrc = "",
  folder = aFolder(),
}) {
  writeFileSync(join(folder, "pkgstats.config.json"), file);
  writeFileSync(join(folder, "user.npmrc"), npmrc);
  const unset = { PKGSTATS_PORT: "", PKGSTATS_PUBLIC_STATS: "", PKGSTATS_DATABASE: "" };
  return loadSettings({ flags, env: isolatedEnv(folder, { ...unset, ...env }), cwd: folder });
}

async function refusalOf(sources: Parameters<typeof settingsFrom>[0]): Promise<string> {
  const error = await settingsFrom(sources).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SettingError);
  return error.message;
}

describe("where a setting comes from", () => {
  it("is a flag, then a variable, then the file, then npm's configuration", async () => {
    const all = {
      flags: { registry: "http://flag.example" },
      env: { PKGSTATS_REGISTRY: "http://variable.example" },
      file: '{ "registry": "http://file.example" }',
      npmrc: "registry=http://npmrc.example",
    };
    const chosen = [];
    for (let skipped = 0; skipped <= 4; skipped++)
      chosen.push(
        (await settingsFrom(Object.fromEntries(Object.entries(all).slice(skipped)))).registries.main,
      );
    expect(chosen).toEqual([
      ...["flag", "variable", "file", "npmrc"].map((source) => `http://${source}.example/`),
      PUBLIC_REGISTRY,
    ]);
  });

  it("is not a blank variable", async () => {
    const settings = await settingsFrom({
      env: { PKGSTATS_HOST: " ", PKGSTATS_PORT: "\r" },
      file: '{"port":81}',
    });
    expect(settings).toMatchObject({ host: "127.0.0.1", port: 81 });
  });

  it.each(["utf8", "utf16le"] as const)(
    "may be a %s file with a byte-order mark and JSON's own types",
    async (encoding) => {
      const file = Buffer.from(
        '\uFEFF{"offline":true,"refreshMinutes":0,"privateScopes":["@Acme","tools"]}',
        encoding,
      );
      expect(await settingsFrom({ file })).toMatchObject({
        offline: true,
        refreshMs: 0,
        privateScopes: ["acme", "tools"],
      });
    },
  );
});

describe("defaults", () => {
  const OFF = { publicStats: false, downloadsUrl: null, changesUrl: null, githubUrl: null };
  const npmrc = "registry=http://company.example";

  it("use the public services only with the public registry, or when told to", async () => {
    const usual = await settingsFrom({});
    expect(usual).toMatchObject({ host: "127.0.0.1", port: 3000, refreshMs: 900_000, rateLimit: null });
    expect(usual.downloadsUrl).toMatch(/^https:\/\/api\./);
    expect(await settingsFrom({ npmrc })).toMatchObject(OFF);
    expect(await settingsFrom({ env: { PKGSTATS_PUBLIC_STATS: "off" } })).toMatchObject(OFF);
    const mirror = await settingsFrom({
      npmrc,
      env: { PKGSTATS_PUBLIC_STATS: "on", PKGSTATS_GITHUB_URL: "off" },
    });
    expect(mirror).toMatchObject({
      downloadsUrl: usual.downloadsUrl,
      changesUrl: usual.changesUrl,
      githubUrl: null,
    });
    const one = await settingsFrom({ npmrc, env: { PKGSTATS_CHANGES_URL: "http://feed.example/" } });
    expect(one).toMatchObject({ ...OFF, changesUrl: "http://feed.example" });
  });

  it("give each registry a store of its own", async () => {
    expect((await settingsFrom({ npmrc })).database).not.toBe((await settingsFrom({})).database);
  });

  it("keep a scope with its own registry private, beside those that are named", async () => {
    const sources = {
      npmrc: "@acme:registry=http://company.example",
      env: { PKGSTATS_PRIVATE_SCOPES: "@tools" },
    };
    expect((await settingsFrom(sources)).privateScopes).toEqual(["acme", "tools"]);
  });

  it("limit clients once a proxy is trusted", async () => {
    expect((await settingsFrom({ env: { PKGSTATS_TRUST_PROXY: "loopback" } })).rateLimit).toBe(600);
  });
});

it("reads ~ as the home folder, and an IPv6 address with or without brackets", async () => {
  const folder = aFolder();
  const settings = await settingsFrom({ folder, file: '{"database":"~/a.db","host":"[::1]"}' });
  expect(settings).toMatchObject({ database: join(folder, "a.db"), host: "::1" });
});

describe("a wrong value", () => {
  it.each([
    ["PORT", "80a"],
    ["PORT", "65536"],
    ["HOST", "http://localhost"],
    ["HOST", "localhost:3000"],
    ["OFFLINE", "maybe"],
    ["REFRESH_MINUTES", "-1"],
    ["UPSTREAM_RPS", "0"],
    ["RATE_LIMIT", "1.5"],
    ["STORE_MAX_MB", "4GB"],
    ["DOWNLOADS_URL", "counts.example"],
    ["PUBLIC_URL", "https://stats.example.com/?a=1"],
    ["PRIVATE_SCOPES", "@acme/ui"],
    ["TRUST_PROXY", "true"],
    ["TRUST_PROXY", "192.0.2.0/33"],
    ["TRUST_PROXY", "0.0.0.0/0"],
    ["LOG_LEVEL", "loud"],
  ])("of %s, %s, is refused by name with what it must be", async (name, value) => {
    const message = await refusalOf({ env: { [`PKGSTATS_${name}`]: value } });
    expect(message).toMatch(new RegExp(`^PKGSTATS_${name} is .+: it must be `));
    expect(message).toContain(value);
  });

  it.each([
    { env: { PKGSTATS_ACCESS_TOKEN: "hush hush" } },
    { env: { PKGSTATS_DATABASE: "mysql://wren:hush@db.example/x" } },
    { env: { PKGSTATS_DATABASE: "postgres://wren:hush#1@db.example/x" } },
    { env: { PKGSTATS_DATABASE: "postgres:/wren:hush@db.example/x" } },
    { env: { PKGSTATS_REGISTRY: "wren:hush@company.example" } },
    { env: { PKGSTATS_REGISTRY: "http://wren:hush%@company.example" } },
    { env: { PKGSTATS_GITHUB_URL: "https://wren:hush@github.example" } },
    { file: '{\n"adminToken": hush}' },
    { npmrc: "@acme:registry=ftp://wren:hush@company.example" },
  ])("is not echoed when it may hold a secret: %j", async (sources) => {
    expect(await refusalOf(sources)).not.toContain("hush");
  });

  it("names its source", async () => {
    expect(await refusalOf({ flags: { upstreamRps: "x" } })).toMatch(/^--upstream-rps is/);
    expect(await refusalOf({ file: '{"port":{}}' })).toMatch(/^port in pkgstats.config.json is/);
    expect(await refusalOf({ file: '{"trustProxy":[{}]}' })).toMatch(
      /^trustProxy in pkgstats.config.json is/,
    );
    expect(await refusalOf({ file: '{\n"port": 1,\n}' })).toContain("not valid JSON on line 3");
  });

  it("may be a misspelt name, which would leave a site open", async () => {
    expect(await refusalOf({ env: { PKGSTATS_ACESS_TOKEN: "hush" } })).toBe(
      "PKGSTATS_ACESS_TOKEN is not a setting. Did you mean PKGSTATS_ACCESS_TOKEN?",
    );
    expect(await refusalOf({ file: '{"access_token":"hush"}' })).toContain("Did you mean accessToken?");
    // Kubernetes sets such variables for a service named pkgstats.
    expect((await settingsFrom({ env: { PKGSTATS_SERVICE_HOST: "192.0.2.1" } })).host).toBe("127.0.0.1");
  });

  it("stops the program with status 2", async () => {
    const { status, stderr } = await runProgram(
      ["serve", "--rate-limit", "many"],
      isolatedEnv(aFolder(), {}),
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining("--rate-limit is")]);
  });
});

it("has a row in docs/settings.md for every setting, and for nothing else", () => {
  const page = readFileSync(new URL("../../docs/settings.md", import.meta.url), "utf8");
  const documented = [...page.matchAll(/^\| `([A-Z_]+)` \|/gm)].map(([, name]) => `PKGSTATS_${name}`);
  expect(documented.sort()).toEqual(SETTING_KEYS.map(variableOf).sort());
});
