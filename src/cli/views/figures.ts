// How downloads, growth and severities read, the same in every view.

import { lengthOf } from "../../model/day.ts";
import { type Advisory, SEVERITIES, type Severity } from "../../model/package/advisory.ts";
import { CATALOGUE } from "../../model/search/catalogue.ts";
import { asOfText, type Card } from "../../model/search/summary.ts";
import { formatCompact, formatCount, formatDate, formatGrowth } from "../../model/text/format.ts";
import type { Point } from "../../services/answers/points.ts";
import { downsample, lineRows, peakOf } from "../output/bars.ts";
import { hangingIndent, padded, spaces } from "../output/layout.ts";
import { accent, bad, dim, good, joined, type Line, line, strong, type Text, warn } from "../output/text.ts";

export const GROWTH_LABEL = "4-week growth";

const STEADY_WITHIN = 0.02;
const CHART = { rows: 5, axis: 8, widestStep: 4 };

export function growthText(growth: number | null): Text {
  if (growth === null) return null;
  return (Math.abs(growth) < STEADY_WITHIN ? line : growth > 0 ? good : bad)(formatGrowth(growth));
}

function figure(count: number | null | undefined, days: number, recent: Card["sparkline"]): Text {
  const missing = recent?.slice(-days).filter((each) => each === null).length ?? 0;
  return (
    typeof count === "number" && [
      strong(formatCount(count)),
      ` in ${days} days`,
      missing > 0 && dim(` (${missing} missing)`),
    ]
  );
}

/** Pairs for `labelled`. `absent` says why there are no figures. */
export function downloadFacts(
  { downloads, growth, sparkline }: Pick<Card, "downloads" | "growth" | "sparkline">,
  absent: string,
): [string, Text][] {
  const asOf = asOfText(downloads);
  const figures = joined([figure(downloads?.week, 7, sparkline), figure(downloads?.month, 30, sparkline)]);
  return [
    [
      "Downloads",
      figures.length > 0 ? [figures, asOf && dim(`, ${asOf}, from ${CATALOGUE.credit}`)] : dim(absent),
    ],
    [GROWTH_LABEL, growthText(growth)],
    ["Counted to", !asOf && downloads?.through && formatDate(downloads.through)],
  ];
}

/**
 * For drawing only. A partial bucket would look like a fall, and so would one with days of outage. That one is scaled
 * up, but no higher than the whole buckets beside it: the days that it lacks may have been a weekend.
 */
export function completeCounts(points: readonly Point[]): (number | null)[] {
  const whole = points.filter(({ partial }) => !partial);
  return whole.map(({ start, end, downloads, missingDays }, at) => {
    const days = lengthOf({ from: start, to: end });
    if (downloads === null || missingDays >= days) return null;
    const beside = [whole[at - 1], whole[at + 1]].map((each) =>
      each?.missingDays === 0 ? each.downloads : null,
    );
    const scaled = (downloads * days) / (days - missingDays);
    return Math.max(downloads, Math.min(scaled, peakOf(beside) || scaled));
  });
}

export function weeklyChart(points: readonly Point[], width: number): Line[] {
  const whole = points.filter(({ partial }) => !partial);
  const [first, last] = [whole[0], whole.at(-1)];
  const room = 2 * (width - CHART.axis);
  const values = downsample(completeCounts(points), room);
  if (!first || !last || values.length < 2 || peakOf(values) === 0) return [];
  const step = Math.min(Math.floor(room / values.length), CHART.widestStep);
  const widened = values.flatMap((value) => Array<number | null>(step).fill(value));
  const marks = [formatCompact(peakOf(values)), ...Array<string>(CHART.rows - 2).fill(""), "0"];
  const rows = lineRows(widened, CHART.rows).map((row, index) =>
    line(
      padded(dim(marks[index] ? `${marks[index]} ┤` : "│"), CHART.axis, "right"),
      row.trim() && accent(row.trimEnd()),
    ),
  );
  const [from, to, title] = [formatDate(first.start), formatDate(last.end), "downloads a week"];
  const spare = Math.ceil(widened.length / 2) - from.length - to.length - title.length;
  const caption =
    spare >= 4 ? [from, spaces(spare >> 1), title, spaces((spare + 1) >> 1), to] : `${title} to ${to}`;
  return [...rows, ...hangingIndent(spaces(CHART.axis), dim(caption), width)];
}

const SEVERITY_TONES: Record<Severity, (text: Text) => Line> = {
  critical: bad,
  high: bad,
  moderate: warn,
  low: warn,
  info: dim,
};

export const bySeverity = (severity: Severity, text: Text): Line => SEVERITY_TONES[severity](text);

/** How many of each severity, worst first. */
export function tally(advisories: readonly Advisory[]): Text[] {
  return SEVERITIES.toReversed().map((severity) => {
    const count = advisories.filter((advisory) => advisory.severity === severity).length;
    return count > 0 && bySeverity(severity, `${formatCount(count)} ${severity}`);
  });
}

export const advisoryText = ({ severity, title, url }: Advisory, path: readonly string[] = []): Text => [
  bySeverity(severity, `${severity}: `),
  title,
  path.length > 0 && ` in ${path.join(" → ")}`,
  url && dim(` ${url}`),
];

export const bullet = (text: Text, width: number): Line[] => hangingIndent(dim("• "), text, width);
