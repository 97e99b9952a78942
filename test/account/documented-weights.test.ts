// Writes the table of weights from what the code does, and compares it with the one in the manual.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { attentionScore } from "../../src/model/attention/judge.ts";
import {
  advisoryReason,
  deprecatedDependencyReason,
  fallingReason,
  missingMetadataReason,
  OLD_MAJOR_FEWEST_WEEKLY,
  oldMajorReason,
  openIssuesReason,
  outdatedDependencyReason,
  REASON_KINDS,
} from "../../src/model/attention/reasons.ts";
import { growthOf } from "../../src/model/downloads/growth.ts";
import { formatCount } from "../../src/model/text/format.ts";

const MANUAL = readFileSync(new URL("../../docs/figures.md", import.meta.url), "utf8");
const MANY = 100;

const own = (severity, count = 1) => advisoryReason("fern", Array(count).fill({ severity }), []).weight;
const issues = (openIssues) => openIssuesReason({ root: "" }, { openIssues }, 1);
const behind = (percent) =>
  oldMajorReason("fern", "2.0.0", [
    ["1.0.0", percent],
    ["2.0.0", 100 - percent],
  ]);
const lacking = (fields) =>
  missingMetadataReason("fern", { description: "Moss", licenses: ["MIT"], repository: {}, ...fields }).weight;

/** From and to so many downloads in four weeks. */
function fall(before, after) {
  const series = { start: "2026-04-22", counts: [before, after].flatMap((sum) => Array(28).fill(sum / 28)) };
  return fallingReason("fern", series, growthOf(series, 28), 0);
}

function eachUpTo(reason, check) {
  const weightOf = (count) => reason("fern", Array(count).fill(check)).weight;
  expect(weightOf(2)).toBe(2 * weightOf(1));
  return `${weightOf(1)}, up to ${weightOf(MANY)}`;
}

const least = (test) => Array.from({ length: 5000 }, (_, index) => index).find(test);

it("documents the weights and thresholds that the code uses", () => {
  const inDependency = advisoryReason("fern", [], [{ advisories: [{ severity: "high" }] }]).weight;
  const leastFall = least((percent) => fall(2800, 2800 - 28 * percent));
  const leastBefore = formatCount(Math.round(least((before) => fall(before, 0)) / 10) * 10);
  const rows = [
    ...["critical", "high", "moderate", "low"].map((each) => ["advisory", `The worst is ${each}`, own(each)]),
    ["advisory", "The worst is informational", own("info")],
    ["advisory", "The worst is in a dependency", `× ${inDependency / own("high")}`],
    [
      "advisory",
      "Each further advisory",
      `+ ${own("low", 2) - own("low")}, up to ${own("low", MANY) - own("low")}`,
    ],
    ["deprecated-dependency", "Each one", eachUpTo(deprecatedDependencyReason, { deprecated: "Gone" })],
    [
      "outdated-dependency",
      "Each one that is a major version behind",
      eachUpTo(outdatedDependencyReason, { lag: "major" }),
    ],
    [
      "open-issues",
      `${least(issues)} or more open issues and pull requests`,
      `log10 of their number, up to ${issues(1e9).weight}`,
    ],
    [
      "falling",
      `A fall of ${leastFall}% or more against the registry, from ${leastBefore} or more`,
      fall(2800, 0).weight,
    ],
    [
      "old-major",
      `Over ${least(behind) - 1}% of last week's downloads go to lower majors`,
      behind(100).weight,
    ],
    ["missing-metadata", "Each of description, license and repository", lacking({ licenses: [] })],
  ];
  const [table] = /(?<=\| Kind \| Case \| Weight \|\n.*\n)(?:\|.*\n)+/.exec(MANUAL.replaceAll("\r", ""));
  expect(table.trim().split("\n")).toEqual(
    rows.map(([kind, ...cells]) => `| \`${kind}\` | ${cells.join(" | ")} |`),
  );
  expect(new Set(rows.map(([kind]) => kind))).toEqual(new Set(REASON_KINDS));
  expect(issues(100).weight).toBe(2);
  expect(lacking({ description: null, licenses: [], repository: null })).toBe(3 * lacking({ licenses: [] }));
  expect(MANUAL).toContain(`checked from ${OLD_MAJOR_FEWEST_WEEKLY} downloads a week`);
  expect(MANUAL).toContain(`4 × ${own("high")} = ${attentionScore(9990, [{ weight: own("high") }])}.`);
});
