import { formatInstallSize } from "../../model/checks/sizes.ts";
import { asOfText } from "../../model/search/summary.ts";
import {
  formatAge,
  formatBytes,
  formatCompact,
  formatCount,
  formatDate,
  plural,
} from "../../model/text/format.ts";
import type { CompareAnswer } from "../../services/answers/compare.ts";
import { sparkline } from "../output/bars.ts";
import { wrapped } from "../output/layout.ts";
import { widest } from "../output/measure.ts";
import { type Column, table } from "../output/table.ts";
import { accent, bad, dim, good, type Line, line, stacked, strong, type Text, warn } from "../output/text.ts";
import { versionText } from "./cards.ts";
import { bullet, bySeverity, completeCounts, GROWTH_LABEL, growthText } from "./figures.ts";

type Compared = CompareAnswer["lines"][number];
type Facts = NonNullable<Compared["package"]>;

const SPARK = { fewest: 8, most: 52, otherColumns: 46 };
const TYPES = { bundled: "bundled", "definitely-typed": "@types", none: "none" };

const FORMATS = { esm: "ESM", commonjs: "CommonJS", dual: "both" };

const NAME: Column<Compared> = { title: "Package", cell: ({ label }) => strong(label) };

function downloadsTable({ lines, by }: CompareAnswer, width: number): Line[] {
  const sum = lines.reduce((all, { total }) => all + (total ?? 0), 0);
  const room = width - widest(lines.map(({ label }) => line(label))) - SPARK.otherColumns;
  const cells = Math.min(Math.max(room, SPARK.fewest), SPARK.most);
  const shareOf = (total: number | null): Text =>
    total !== null && sum > 0 && lines.length > 1 && `${Math.round((total / sum) * 100)}%`;
  const monthOf = ({ downloads }: Compared): Text =>
    typeof downloads?.month === "number" &&
    `${formatCompact(downloads.month)} ${asOfText(downloads) ?? ""}`.trim();
  const columns: Column<Compared>[] = [
    NAME,
    { title: "Total", cell: ({ total }) => total !== null && formatCount(total), align: "right" },
    { title: "Share", cell: ({ total }) => shareOf(total), align: "right", spare: 3 },
    { title: `By ${by}`, cell: ({ points }) => accent(sparkline(completeCounts(points), cells)), spare: 1 },
    { title: "30 days", cell: monthOf, align: "right", spare: 4 },
    { title: GROWTH_LABEL, cell: ({ growth }) => growthText(growth), align: "right", spare: 2 },
  ];
  return table(lines, { columns }, width);
}

function advisoriesText({ advisories }: Facts): Text {
  if (!advisories) return dim("unchecked");
  const [worst] = advisories;
  return worst ? bySeverity(worst.severity, `${advisories.length}, ${worst.severity}`) : good("none");
}

function factsTable(lines: readonly Compared[], now: number, width: number): Line[] {
  const fact = (
    title: string,
    spare: number,
    cell: (facts: Facts) => Text,
    align?: "right",
  ): Column<Compared> => ({
    title,
    spare,
    align,
    cell: (each) => each.package && cell(each.package),
  });
  const columns = [
    NAME,
    fact("Version", 1, ({ version }) => versionText(version)),
    fact("Published", 5, ({ published }) => published && formatAge(published, now)),
    fact("Unpacked", 3, ({ unpackedSize }) => unpackedSize !== null && formatBytes(unpackedSize), "right"),
    fact("Deps", 4, ({ dependencies }) => formatCount(dependencies.length), "right"),
    fact("Types", 6, ({ types }) => (types ? TYPES[types] : dim("unknown"))),
    fact("Licence", 7, ({ licenses }) => licenses.join(", ") || warn("none")),
    fact("Stars", 8, ({ github }) => github && formatCompact(github.stars), "right"),
    fact("Own advisories", 2, advisoriesText),
  ];
  const details = (each: Compared, room: number): Line[] =>
    bullet(each.package?.deprecated && [bad("Deprecated: "), each.package.deprecation], room);
  return table(
    lines.filter((each) => each.package),
    { columns, details },
    width,
  );
}

function costsTable(lines: readonly Compared[], width: number): Line[] {
  const columns: Column<Compared>[] = [
    NAME,
    {
      title: "Bundle, gzipped",
      cell: ({ bundle }) => bundle && (bundle.gzipped === null ? dim("none") : formatBytes(bundle.gzipped)),
      align: "right",
    },
    {
      title: "Install size",
      cell: ({ install }) => install && formatInstallSize(install),
      align: "right",
      spare: 1,
    },
    {
      title: "Packages",
      cell: ({ install }) => install && formatCount(install.packages),
      align: "right",
      spare: 2,
    },
    { title: "Format", cell: ({ package: facts }) => facts?.format && FORMATS[facts.format], spare: 3 },
    { title: "Node", cell: ({ package: facts }) => facts?.engines.node, spare: 4 },
  ];
  return table(
    lines.filter((each) => each.package),
    { columns },
    width,
  );
}

/** Lines that lack counts for the same reason share a note. */
function gapNotes(lines: readonly Compared[], width: number): Line[] {
  const causes = new Set(lines.flatMap(({ cause }) => cause ?? []));
  return [...causes].flatMap((cause) => {
    const labels = lines.filter((each) => each.cause === cause).map(({ label }) => label);
    return wrapped([`No counts for ${labels.join(", ")}. `, dim(cause)], width);
  });
}

const outageNote = (days: number): Text =>
  days > 0 &&
  Number.isFinite(days) &&
  dim(`The totals lack ${plural(days, "day")} on which the registry counted nothing.`);

export function compareView(answer: CompareAnswer, now: number, width: number): Line[] {
  const { from, to, lines } = answer;
  const counted = lines.filter(({ total }) => total !== null);
  const period = from && to && `Downloads from ${formatDate(from)} to ${formatDate(to)}`;
  return stacked(
    counted.length > 0 && wrapped(strong(period), width),
    downloadsTable({ ...answer, lines: counted }, width),
    wrapped(outageNote(Math.min(...counted.map(({ missingDays }) => missingDays))), width),
    factsTable(lines, now, width),
    costsTable(lines, width),
    gapNotes(
      lines.filter((each) => each.package),
      width,
    ),
  );
}
