// The chart's figures as text, for screen readers. The tooltip reads them from here too.
import { addDays, type Day, lengthOf } from "../model/day.ts";
import type { Bucket, BucketSize } from "../model/downloads/buckets.ts";
import { memoize } from "../model/memoize.ts";
import { formatCount, formatDate, plural } from "../model/text/format.ts";
import { captionOf, type Plot, type Point } from "./plot.ts";
import { formatValue } from "./scaled-series.ts";
import { escapeText } from "./text.ts";
import { formatPeriod } from "./time-axis.ts";

/** Rows past this many cells follow as tab-separated text: one node for a browser, not tens of thousands. */
const MOST_CELLS = 2500;
const MOST_VERSIONS = 3;
const HEADINGS = { day: "Day", week: "Week", month: "Month", year: "Year" };

// Every package's chart has the same weeks.
const weekFrom = memoize((start: Day) => formatPeriod(start, addDays(start, 6)));

function periodName({ start, end, partial }: Bucket, by: BucketSize): string {
  if (partial || by === "day") return formatPeriod(start, end);
  if (by === "week") return weekFrom(start);
  return by === "month" ? formatDate(start).slice(-8) : start.slice(0, 4);
}

function incompleteNote({ start, end, partial, missingDays, estimate }: Bucket, counts: boolean): string {
  const note = partial
    ? `only ${plural(lengthOf({ from: start, to: end }) - missingDays, "day")}`
    : `${plural(missingDays, "day")} missing`;
  return counts && estimate !== undefined ? `${note}, about ${formatCount(estimate)} in full` : note;
}

/** The figure, then any notes in brackets. A count is always npm's own, never the estimate. */
function cellOf(point: Point | undefined, { readings, chart }: Plot): string {
  if (!point) return "–";
  const { bucket, value, incomplete, spike } = point;
  if (bucket.downloads === null) return "no data";
  const count = formatCount(bucket.downloads);
  if (readings.counts && !incomplete && !spike) return count;
  const notes: string[] = [];
  if (!readings.counts && chart.unit !== "percent") notes.push(plural(bucket.downloads, "download"));
  if (incomplete) notes.push(incompleteNote(bucket, readings.counts));
  if (spike) notes.push(chart.by === "day" ? "spike" : `spike on ${formatDate(spike)}`);
  const figure = readings.counts ? count : value === null ? "–" : escapeText(formatValue(value, readings));
  return notes.length > 0 ? `${figure} (${notes.join("; ")})` : figure;
}

/** For each column, the versions that came out in it. */
function releaseCells({ columns, releases }: Plot): string[] {
  let next = 0;
  return columns.map(({ bucket }) => {
    const versions: string[] = [];
    for (let release = releases[next]; release && release.day <= bucket.end; release = releases[++next]) {
      if (release.day >= bucket.start) versions.push(release.version);
    }
    const more = versions.length - MOST_VERSIONS;
    return escapeText(versions.slice(-MOST_VERSIONS).join(", ")) + (more > 0 ? ` and ${more} earlier` : "");
  });
}

export function renderDataTable(plot: Plot): string {
  const { chart, columns, lines } = plot;
  const releases = plot.releases.length > 0 ? releaseCells(plot) : undefined;
  const headings = [HEADINGS[chart.by], ...chart.lines.map(({ label }) => escapeText(label))];
  if (releases) headings.push("Releases");
  let rows = "";
  let rest = "";
  columns.forEach(({ bucket, points }, index) => {
    const asText = index * headings.length >= MOST_CELLS;
    const between = asText ? "\t" : "</td><td>";
    let cells = cellOf(points[0], plot);
    for (let line = 1; line < lines.length; line++) cells += between + cellOf(points[line], plot);
    if (releases) cells += between + releases[index];
    const period = periodName(bucket, chart.by);
    if (asText) rest += `\n${period}\t${cells}`;
    else rows += `<tr><th scope="row">${period}</th><td>${cells}</td></tr>`;
  });
  const head = headings.map((heading) => `<th scope="col">${heading}</th>`).join("");
  return (
    `<details><summary>Data table</summary><div tabindex="0" role="group" aria-label="${escapeText(chart.title)}, data">` +
    `<table><caption class="visually-hidden">${captionOf(plot)}</caption><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table>` +
    `${rest && `<pre>${headings.join("\t")}${rest}</pre>`}</div></details>`
  );
}
