// Every rule meets every pair, so a false alarm on another rule's pair shows at once.
// Runs once: it is about the rules, and review.test.ts covers the store.
import { expect, it } from "vitest";
import { scanCapabilities } from "../../src/analysis/capabilities/capabilities.ts";
import { factsOf } from "../../src/analysis/facts/facts.ts";
import { readManifest } from "../../src/formats/manifest/manifest.ts";
import { found } from "../../src/model/lookup.ts";
import { withFileFacts } from "../../src/model/package/file-facts.ts";
import { judgeChange } from "../../src/model/review/judge.ts";
import { packageOf } from "../exports/packages.ts";
import { PLANTED_PAIRS } from "../exports/planted-pairs.ts";
import { NOW, startViewer } from "../support/viewer.ts";
import { alarmsIn, PLANTED_CHANGES, plantedDependencies, plantedPackage } from "./planted-pairs.ts";

it("reports each planted change, and nothing else", async () => {
  const now = Date.parse(NOW);
  const packages = PLANTED_CHANGES.map((pair, index) => plantedPackage(`planted-${index}`, pair, now));
  const viewer = await startViewer({ packages: [...packages, ...plantedDependencies(now)] });
  for (const [index, { name, alarms }] of PLANTED_CHANGES.entries()) {
    const { findings, incomplete, verdict } = await viewer.api(`/diff/planted-${index}`);
    expect.soft(alarmsIn(findings), name).toEqual(alarms);
    expect.soft(incomplete, name).toEqual([]);
    expect.soft(verdict, name).not.toMatch(/safe/i);
  }
}, 180_000);

it("raises no other rule's alarm on a planted change of types", async () => {
  const off = { status: "off", cause: "Not needed." } as const;
  async function read(contents, version: string) {
    const files = packageOf(contents, "pkg", version);
    const raw = JSON.parse(files.files.get("package.json").toString());
    return {
      manifest: withFileFacts(readManifest(raw, version, null), factsOf(files)),
      scan: await scanCapabilities({ packages: [files] }),
    };
  }
  for (const { name, before, after, breaks } of PLANTED_PAIRS) {
    const [from, to] = [await read(before, "1.0.0"), await read(after, "1.1.0")];
    const { findings } = judgeChange({
      ...{ from: from.manifest, to: to.manifest, capabilities: found({ from: from.scan, to: to.scan }, 0) },
      ...{
        facts: off,
        api: off,
        files: off,
        advisories: off,
        releases: [],
        newcomers: new Map(),
        now: 0,
        cooldownDays: 3,
      },
    });
    expect
      .soft(
        alarmsIn(findings).filter((kind) => !breaks.some((each) => each.startsWith(kind))),
        name,
      )
      .toEqual([]);
  }
});
