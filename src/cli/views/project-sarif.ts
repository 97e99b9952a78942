// A project's report as SARIF 2.1.0, for code scanning.
import { createHash } from "node:crypto";
import own from "../../../package.json" with { type: "json" };
import { countLineEnds } from "../../formats/text/decode.ts";
import type { Severity } from "../../model/package/advisory.ts";
import {
  fixText,
  isMinor,
  isVulnerability,
  PROBLEM_LABELS,
  type Problem,
  pathText,
} from "../../model/project/problem.ts";
import type { Gap } from "../../model/project/project.ts";
import type { ProjectAnswer } from "../../services/answers/project.ts";

/** GitHub sorts by `score`, on the scale of CVSS. */
const LEVELS: Record<Severity, { level: string; score: string }> = {
  critical: { level: "error", score: "9.5" },
  high: { level: "error", score: "8.0" },
  moderate: { level: "warning", score: "5.5" },
  low: { level: "note", score: "2.0" },
  info: { level: "note", score: "0.1" },
};

const MOST_RESULTS = 5000;

interface Source {
  /** Relative to the working folder. */
  path: string;
  text: string;
}

interface Item {
  rule: { id: string; shortDescription: { text: string } };
  level: string;
  message: string;
  name: string;
  version: string;
}

function fromProblem(problem: Problem): Item {
  const { kind, severity, name, version, dev, text, url, ids, fix } = problem;
  const { level, score } = LEVELS[severity];
  const rule = isVulnerability(problem)
    ? {
        id: ids[0] ?? kind,
        shortDescription: { text },
        ...(url && { helpUri: url.replace(/[^\w%:/?#@!$&'()*+,;=.~-]/g, encodeURIComponent) }),
        properties: { tags: ["security", kind], "security-severity": score },
      }
    : { id: kind, shortDescription: { text: `Dependency: ${PROBLEM_LABELS[kind]}` } };
  const message = [
    `${name}@${version} (${dev ? "dev" : "production"}): ${text}`,
    `Path: ${pathText(problem)}`,
    fixText(problem),
    fix?.command,
  ];
  return { rule, level, message: message.filter(Boolean).join("\n"), name, version };
}

const fromGap = ({ name, text }: Gap): Item => ({
  rule: { id: "unchecked", shortDescription: { text: "A dependency could not be checked" } },
  level: "error",
  message: `${name} could not be checked. ${text}`,
  name,
  version: "",
});

/** The line of a package's entry, by how each format keys one. */
function lineOf({ text }: Source, { name, version }: Item): number {
  const keys = [
    ...[" ", "/", '"', "'"].map((before) => `${before}${name}@${version}`),
    `"${name}@npm:${version}"`,
    `node_modules/${name}": {\n      "version": "${version}"`,
    `/${name.split("/").at(-1)}-${version}.tgz`,
    `node_modules/${name}"`,
    `\n${name}@`,
    `"${name}@`,
    `"${name}"`,
  ];
  const key = keys.find((each) => text.includes(each));
  return key ? countLineEnds(text.slice(0, text.indexOf(key) + 1)) + 1 : 1;
}

/** Without `all`, install scripts and duplicates are left out, since each would become an alert. */
export function projectSarif({ problems, unchecked }: ProjectAnswer, source: Source, all: boolean): object {
  const items = [
    ...problems.filter((each) => all || !isMinor(each)).map(fromProblem),
    ...unchecked.map(fromGap),
  ].slice(0, MOST_RESULTS);
  const rules = new Map(items.toReversed().map(({ rule }) => [rule.id, rule]));
  const uri = source.path.split("/").map(encodeURIComponent).join("/");
  const results = items.map((item) => ({
    ruleId: item.rule.id,
    level: item.level,
    // In SARIF, square brackets make a link.
    message: { text: item.message.replace(/[[\]\\]/g, "\\$&") },
    locations: [
      { physicalLocation: { artifactLocation: { uri }, region: { startLine: lineOf(source, item) } } },
    ],
    partialFingerprints: {
      "dependency/v1": createHash("sha256")
        .update(`${item.rule.id} ${item.name}@${item.version}`)
        .digest("hex"),
    },
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      { tool: { driver: { name: "pkgstats", version: own.version, rules: [...rules.values()] } }, results },
    ],
  };
}
