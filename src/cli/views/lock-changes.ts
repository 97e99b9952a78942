// A lock file's change, as one short comment on a pull request and for the terminal.
import { atLevel, type Finding } from "../../model/review/finding.ts";
import { BEHAVIOUR_UNCHECKED, compatibleStep } from "../../model/review/review.ts";
import { formatCount, plural } from "../../model/text/format.ts";
import { markdownCode, markdownText } from "../../model/text/markdown.ts";
import { cutShort, listInWords } from "../../model/text/text.ts";
import type { ReviewedChange } from "../../services/review/since.ts";
import { wrapped } from "../output/layout.ts";
import { bad, dim, type Line, stacked, strong, warn } from "../output/text.ts";
import { bullet, section, some, uncheckedView } from "./review.ts";

/** With these, a comment stays below GitHub's limit of 65,536 characters. */
const MOST = { packages: 25, findings: 4, others: 150, gaps: 15, characters: 300 };

const ARRIVALS_UNCHECKED =
  "The code of an added package is not read: there is no old version to hold it against.";

const alarmsOf = ({ findings }: ReviewedChange): Finding[] => [
  ...atLevel(findings, "risk"),
  ...atLevel(findings, "breaking"),
];

/** Risks first, then what the project itself imports. */
function sorted(
  changes: readonly ReviewedChange[],
): Record<"flagged" | "unfinished" | "others", ReviewedChange[]> {
  const rank = (change: ReviewedChange): number =>
    2 * Number(atLevel(change.findings, "risk").length > 0) + Number(change.direct);
  const unflagged = changes.filter((change) => alarmsOf(change).length === 0);
  return {
    flagged: changes.filter((change) => alarmsOf(change).length > 0).sort((a, b) => rank(b) - rank(a)),
    unfinished: unflagged.filter(({ incomplete }) => incomplete.length > 0),
    others: unflagged.filter(({ incomplete }) => incomplete.length === 0),
  };
}

function summaryOf(changes: readonly ReviewedChange[]): string {
  if (changes.length === 0) return "The lock file adds, moves and removes no package.";
  const count = (test: (change: ReviewedChange) => unknown, words: string): string | [] => {
    const { length } = changes.filter(test);
    return length > 0 ? `${formatCount(length)} ${words}` : [];
  };
  const moves = [
    count(({ from }) => !from, "added"),
    count(({ from, to }) => from && to, "moved"),
    count(({ to }) => !to, "removed"),
  ].flat();
  const alarms = [
    count(({ findings }) => atLevel(findings, "risk").length, "with a risk"),
    count(({ findings }) => atLevel(findings, "breaking").length, "with a breaking change"),
    count(({ incomplete }) => incomplete.length, "not fully reviewed"),
  ].flat();
  const caveat = changes.some(({ unchecked }) => unchecked.length > 0) ? " in what was checked" : "";
  return `${plural(changes.length, "package")}: ${listInWords(moves)}. ${alarms.length > 0 ? listInWords(alarms) : `No breaking change or risk found${caveat}`}.`;
}

const moveOf = ({ from, to }: ReviewedChange): string =>
  cutShort(from && to ? `${from} → ${to}` : from ? `${from} removed` : `${to} added`, 100);

function placeOf({ direct, dev, path, from, to, findings }: ReviewedChange): string {
  const step = from && to && atLevel(findings, "breaking").length > 0 && compatibleStep(from, to);
  return [
    direct ? "direct" : path.length > 1 && `through ${path[0]}`,
    dev && "dev",
    step && `a ${step} release`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** One line for each cause, with the packages that share it. What keeps a gate shut comes first. */
function gapsOf(changes: readonly ReviewedChange[]): string[] {
  const names = new Map<string, string[]>();
  for (const { name, unchecked } of changes.toSorted((a, b) => b.incomplete.length - a.incomplete.length))
    for (const gap of unchecked) if (!names.get(gap)?.push(name)) names.set(gap, [name]);
  const gaps = [...names].map(([gap, those]) => `${listInWords(those)}: ${gap}`);
  return [
    ...gaps.slice(0, MOST.gaps),
    ...(gaps.length > MOST.gaps ? [`And ${gaps.length - MOST.gaps} more; --json has them all.`] : []),
    ...(changes.some(({ from }) => !from) ? [ARRIVALS_UNCHECKED] : []),
    ...(changes.some(({ from, to }) => from && to) ? [BEHAVIOUR_UNCHECKED] : []),
  ];
}

const sentence = (text: string): string =>
  cutShort(text, MOST.characters)
    .split(/`([^`]+)`/)
    .map((part, index) =>
      index % 2
        ? markdownCode(part)
        : `${part.startsWith(" ") ? " " : ""}${markdownText(part)}${/\S $/.test(part) ? " " : ""}`,
    )
    .join("");

const upTo = <T>(items: readonly T[], most: number, item: (each: T) => string, indent = ""): string =>
  [
    ...items.slice(0, most).map(item),
    ...(items.length > most ? [`${indent}- And ${formatCount(items.length - most)} more.`] : []),
  ].join("\n");

const folded = (title: string, body: string): string =>
  body && `<details><summary>${title}</summary>\n\n${body}\n\n</details>`;

export function changesMarkdown(
  changes: readonly ReviewedChange[],
  ref: string,
  warnings: readonly string[],
): string {
  const { flagged, unfinished, others } = sorted(changes);
  const heading = (change: ReviewedChange): string =>
    `- ${markdownCode(change.name)} ${markdownText(moveOf(change))}`;
  const item = (change: ReviewedChange): string =>
    `${heading(change)}${placeOf(change) && ` (${markdownText(placeOf(change))})`}\n${upTo(alarmsOf(change), MOST.findings, ({ level, text }) => `  - **${level}**: ${sentence(text)}`, "  ")}`;
  const blocks = [
    `### Dependency changes since ${markdownCode(ref)}`,
    `**${summaryOf(changes)}**`,
    upTo(warnings, MOST.findings, (warning) => `- **Not reviewed**: ${sentence(warning)}`),
    upTo(flagged, MOST.packages, item),
    folded(`${formatCount(unfinished.length)} not fully reviewed`, upTo(unfinished, MOST.packages, heading)),
    folded(`${formatCount(others.length)} with nothing found`, upTo(others, MOST.others, heading)),
    folded(
      "Not checked",
      gapsOf(changes)
        .map((gap) => `- ${sentence(gap)}`)
        .join("\n"),
    ),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

export function changesView(
  changes: readonly ReviewedChange[],
  ref: string,
  warnings: readonly string[],
  width: number,
): Line[] {
  const { flagged, unfinished, others } = sorted(changes);
  const item = (change: ReviewedChange): Line[] => [
    ...wrapped([strong(change.name), ` ${moveOf(change)} `, dim(placeOf(change))], width),
    ...some(alarmsOf(change), MOST.findings, ({ level, text }) =>
      bullet([(level === "risk" ? warn : bad)(level), `: ${text}`], width),
    ),
  ];
  const named = (change: ReviewedChange): Line[] => bullet(`${change.name} ${moveOf(change)}`, width);
  return stacked(
    [strong(`Dependency changes since ${ref}`), ...wrapped(summaryOf(changes), width)],
    warnings.flatMap((warning) => wrapped(warn(warning), width)),
    ...flagged.map(item),
    section("Not fully reviewed", unfinished.flatMap(named)),
    section("Nothing found", others.flatMap(named)),
    uncheckedView(gapsOf(changes), width),
  );
}
