import { expect, it } from "vitest";
import { readManifest } from "../../formats/manifest/manifest.ts";
import { verdictOn } from "./verdict.ts";

const now = Date.parse("2026-06-17T12:00:00Z");
const SCAN = { capabilities: [], omitted: {}, filesRead: 1, incomplete: false, unchecked: [] };
const REPORT = { findings: [], typed: true, incomplete: false, unchecked: [] };

const verdict = (known = {}, fields = {}, published = "2026-05-01T00:00:00Z") =>
  verdictOn({
    manifest: readManifest({ license: "MIT", ...fields }, "1.0.0", published),
    ...{
      filesRead: true,
      lastRelease: published,
      advisories: [],
      dependencyAdvisories: { advisories: [], complete: true },
      archived: false,
      lookalikeOf: null,
    },
    ...{ firstTimePublisher: false, hasReplacement: false, capabilities: SCAN, packaging: REPORT },
    ...{ bundle: null, install: null, cooldownDays: 3, now },
    ...known,
  });

it("names only what was checked as absent", () => {
  expect(verdict().text).toBe("No known advisory, deprecation, install script or packaging error.");
  expect(
    verdict({ advisories: null, dependencyAdvisories: null, capabilities: null, packaging: null }).text,
  ).toBe(
    "No deprecation or install script. Not checked: advisories, its dependencies, its code, its packaging.",
  );
  expect(verdict({ filesRead: false }).text).toMatch(
    /deprecation or packaging error. Not checked: its licence and install/,
  );
  const cutShort = {
    capabilities: { ...SCAN, incomplete: true },
    packaging: { ...REPORT, incomplete: true },
  };
  expect(verdict(cutShort).unchecked).toEqual(["some of its code", "its packaging"]);
});

it("puts the worst first, and then says nothing reassuring", () => {
  const { level, text } = verdict(
    { advisories: [{ severity: "low" }] },
    { deprecated: "Gone", scripts: { install: "x" } },
  );
  expect([level, text]).toEqual([
    "danger",
    "It is deprecated. An advisory (low) affects this version. It runs a script when installed.",
  ]);
});

it.each([
  ["own-malware", "danger", { advisories: [{ severity: "critical", malware: true }] }],
  [
    "dependency-advisory",
    "danger",
    { dependencyAdvisories: { advisories: [{ severity: "high" }], complete: true } },
  ],
  ["unloadable", "danger", { packaging: { ...REPORT, findings: [{ breaks: "loading" }] } }],
  ["obfuscated", "caution", { capabilities: { ...SCAN, capabilities: [{ kind: "obfuscated" }] } }],
  ["lookalike", "caution", { lookalikeOf: "fernwick" }],
  [
    "nothing-found",
    "note",
    { capabilities: { ...SCAN, capabilities: [{ kind: "obfuscated", auxiliary: true }] } },
  ],
])("leads with %s", (kind, level, known) => {
  expect(verdict(known).points[0]).toMatchObject({ kind, level });
});

it("mentions a release inside the cooldown, and a long quiet without calling it a fault", () => {
  expect(verdict({}, {}, "2026-06-16T00:00:00Z").text).toContain("1 day ago, inside the 3-day cooldown");
  expect(verdict({}, {}, "2020-01-01T00:00:00Z")).toMatchObject({
    level: "note",
    text: expect.stringContaining("6 years ago"),
  });
});
