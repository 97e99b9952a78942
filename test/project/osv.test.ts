import { expect, it, onTestFinished } from "vitest";
import { aPackage } from "../builders/package.ts";
import { OsvStandIn } from "../stand-ins/osv.ts";
import { startViewer } from "../support/viewer.ts";
import { aLock, judge } from "./judging.ts";

const GHSA = "GHSA-2222-3333-4444";

async function start(env = {}) {
  const osv = await new OsvStandIn().start();
  onTestFinished(() => osv.close());
  const packages = [
    aPackage("sap")
      .version("1.0.0")
      .version("1.0.1")
      .advisory("<1.0.1", { id: 7, url: `https://advisories.example.test/${GHSA}` }),
    aPackage("worm").version("1.0.0").version("1.0.1"),
    aPackage("@inside/tools"),
  ];
  osv.reports.push(
    { id: GHSA, name: "sap", fixed: "1.0.1", severity: "HIGH", aliases: ["CVE-2026-1"] },
    { id: "MAL-2026-1", name: "worm", versions: ["1.0.1"], aliases: ["GHSA-5555-6666-7777"] },
    { id: "GHSA-5555-6666-7777", name: "worm", introduced: "1.0.1", severity: "CRITICAL" },
  );
  return { osv, viewer: await startViewer({ packages, env: { PKGSTATS_OSV_URL: osv.url, ...env } }) };
}

const LOCK = aLock({ dependencies: { sap: "^1", worm: "^1" } }, { "sap@1.0.0": {}, "worm@1.0.1": {} });

it("merges OSV's records with the registry's by alias, across pages, and reports malware", async () => {
  const { osv, viewer } = await start();
  osv.pageSize = 1;
  const { problems, dependencies } = await judge(viewer, LOCK);
  expect(problems).toMatchObject([
    {
      kind: "malware",
      severity: "critical",
      ids: ["GHSA-5555-6666-7777", "MAL-2026-1"],
      fix: { command: "npm install worm@1.0.0" },
    },
    { kind: "advisory", ids: [GHSA, "7", "CVE-2026-1"] },
  ]);
  expect(dependencies[1].advisories).toMatchObject([{ id: "7" }]);
});

it("gives advisories to a registry with no audit route", async () => {
  const { viewer } = await start();
  viewer.up.registry.hasAdvisories = false;
  expect(await judge(viewer, LOCK)).toMatchObject({
    unchecked: [],
    problems: [{ kind: "malware" }, { severity: "high", fix: { command: "npm update sap" } }],
  });
  expect((await viewer.page("/pkg:sap@1.0.0")).text).toContain("Made-up report on sap");
});

it("gives no all-clear while OSV is down, and still shows what the registry knows", async () => {
  const { osv, viewer } = await start();
  osv.fail(503);
  expect(await judge(viewer, LOCK)).toMatchObject({
    problems: [{ name: "sap" }],
    unchecked: [{ name: "sap" }, { name: "worm", text: expect.stringContaining("OSV") }],
  });
});

it("sends it no private name", async () => {
  const { osv, viewer } = await start({ PKGSTATS_PRIVATE_SCOPES: "@inside" });
  const { unchecked } = await judge(viewer, { dependencies: { sap: "*", "@inside/tools": "*" } });
  expect(unchecked).toMatchObject([{ name: "@inside/tools", reason: "private" }]);
  expect(osv.requests.map(({ body }) => body.match(/sap|inside/g))).toEqual([["sap"]]);
});
