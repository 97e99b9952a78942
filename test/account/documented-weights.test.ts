// Writes the table of weights from what the rules do, and compares it with the one in the manual.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { attentionScore } from "../../src/model/attention/judge.ts";
import { REASON_KINDS } from "../../src/model/attention/reasons.ts";
import { FEWEST_WEEKLY } from "../../src/model/attention/rules/exposed-version.ts";
import { aThread, judgeOne, WITH } from "../builders/evidence.ts";

const MANUAL = readFileSync(new URL("../../docs/attention.md", import.meta.url), "utf8");
const MANY = 100;

function weightOf(kind, ...args) {
  const { reasons, context } = judgeOne(WITH[kind](...args));
  return [...reasons, ...context][0]?.weight;
}

const own = (severity, count = 1) => weightOf("advisory", { severity }, count);
const least = (test) =>
  Array.from({ length: 101 }, (_, index) => index).find((each) => test(each) !== undefined);
const threads = (count) => Array.from({ length: count }, (_, index) => aThread(index));

function eachUpTo(kind, of = (count) => count) {
  expect(weightOf(kind, of(2))).toBe(2 * weightOf(kind, of(1)));
  return `${weightOf(kind, of(1))}, up to ${weightOf(kind, of(MANY))}`;
}

it("documents the weights and thresholds that the rules use", () => {
  const inDependency = weightOf("advisory", {}, 1, [{ name: "reed" }]);
  expect([weightOf("exposed-version", 50), weightOf("exposed-version", 100)]).toEqual([
    0.75 * own("high"),
    own("high"),
  ]);
  const rows = [
    ["unexpected-release", "Any", weightOf("unexpected-release")],
    ["advisory", "The worst is a malware report", weightOf("advisory", { malware: true })],
    ...["critical", "high", "moderate", "low"].map((each) => ["advisory", `The worst is ${each}`, own(each)]),
    ["advisory", "The worst is informational", own("info")],
    ["advisory", "The worst is in a dependency", `× ${inDependency / own("high")}`],
    [
      "advisory",
      "Each further advisory",
      `+ ${own("low", 2) - own("low")}, up to ${own("low", MANY) - own("low")}`,
    ],
    [
      "exposed-version",
      `A line with ${least((share) => weightOf("exposed-version", share))}% or more of the downloads`,
      "As `advisory`, × (1 + its share) ÷ 2",
    ],
    ["packaging", "It cannot be loaded", weightOf("packaging", "load")],
    ["packaging", "Its types are wrong", weightOf("packaging", "types")],
    ["accidental-break", "Any", weightOf("accidental-break")],
    ["deprecated-dependency", "Each one", eachUpTo("deprecated-dependency")],
    ["outdated-dependency", "Each one", eachUpTo("outdated-dependency")],
    ["unanswered", "Each one", eachUpTo("unanswered", threads)],
    ["unreleased", "Any", weightOf("unreleased")],
    [
      "falling",
      `A fall of ${least((fall) => weightOf("falling", 100, 100 - fall))}% or more`,
      weightOf("falling"),
    ],
    ["missing-metadata", "Each field", weightOf("missing-metadata")],
    ["open-issues", `${least((count) => weightOf("open-issues", count))} or more`, weightOf("open-issues")],
    [
      "old-major",
      `Over ${least((share) => weightOf("old-major", { "0.1.0": share, "1.0.0": 100 - share })) - 1}% of the downloads`,
      weightOf("old-major"),
    ],
  ];
  const [table] = /(?<=\| Kind \| Case \| Weight \|\n.*\n)(?:\|.*\n)+/.exec(MANUAL.replaceAll("\r", ""));
  expect(table.trim().split("\n")).toEqual(
    rows.map(([kind, ...cells]) => `| \`${kind}\` | ${cells.join(" | ")} |`),
  );
  expect(new Set(rows.map(([kind]) => kind))).toEqual(new Set(REASON_KINDS));
  expect(MANUAL).toContain(`from ${FEWEST_WEEKLY} downloads a week`);
  expect(MANUAL).toContain(`4 × ${own("high")} = ${attentionScore(9990, [{ weight: own("high") }])}.`);
});
