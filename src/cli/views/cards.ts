// Packages as the rows of a table.

import { rollingWeek } from "../../model/downloads/rolling-week.ts";
import type { Paging } from "../../model/paging.ts";
import { CATALOGUE } from "../../model/search/catalogue.ts";
import { asOfText, type Card, type CountState, type DownloadFigures } from "../../model/search/summary.ts";
import { formatAge, formatCompact, formatCount, plural } from "../../model/text/format.ts";
import { sparkline } from "../output/bars.ts";
import { clipped } from "../output/layout.ts";
import type { Column } from "../output/table.ts";
import { accent, dim, strong, type Text, warn } from "../output/text.ts";
import { GROWTH_LABEL, growthText } from "./figures.ts";

const SPARK_CELLS = 12;
const WIDEST_VERSION = 16;

const WITHOUT_COUNTS: Record<CountState, string | null> = {
  counted: null,
  off: null,
  pending: "loading",
  uncounted: "not yet",
  unavailable: "unknown",
};

/** A figure from the registry's catalogue has a mark, which `asOfNote` explains. */
export const monthFigure = (downloads: DownloadFigures): string =>
  formatCompact(downloads.month ?? 0) + (asOfText(downloads) ? "*" : "");

export function asOfNote(cards: readonly Pick<Card, "downloads">[]): Text {
  const dates = new Set(cards.flatMap(({ downloads }) => asOfText(downloads) ?? []));
  return dates.size > 0 && dim(`* A month's downloads ${[...dates].join(" or ")}, from ${CATALOGUE.credit}.`);
}

const monthText = ({ downloads, counts }: Pick<Card, "downloads" | "counts">): Text =>
  typeof downloads?.month === "number" ? monthFigure(downloads) : dim(WITHOUT_COUNTS[counts]);

export const versionText = (version: string | null): Text => clipped(version, WIDEST_VERSION);

export const cardColumns = (now: number): Column<Card>[] => [
  { title: "Package", cell: ({ name }) => strong(name) },
  { title: "Version", cell: ({ version }) => versionText(version), spare: 1 },
  { title: "30 days", cell: monthText, align: "right" },
  {
    title: "Trend",
    cell: (card) => card.sparkline && accent(sparkline(rollingWeek(card.sparkline), SPARK_CELLS)),
    spare: 3,
  },
  { title: GROWTH_LABEL, cell: ({ growth }) => growthText(growth), align: "right", spare: 2 },
  { title: "Published", cell: ({ published }) => published && formatAge(published, now), spare: 4 },
];

export const DESCRIPTION: Column<Card> = {
  title: "Description",
  cell: ({ deprecated, description }) => [deprecated && warn("Deprecated. "), description],
};

export const countsOffNote = (cards: readonly Card[]): Text =>
  cards.length > 0 &&
  cards.every(({ counts, downloads }) => counts === "off" && !downloads) &&
  dim("There are no download counts for these here.");

/** Where this page lies in the whole, and how to reach the next. */
export function pagingNote(total: number, { page, size }: Paging, onlyBest = false): Text {
  const whole = `${onlyBest ? "the best " : ""}${plural(total, "package")}`;
  const [first, last] = [(page - 1) * size + 1, Math.min(page * size, total)];
  if (first > total) return `There is no page ${page}: the last is ${Math.ceil(total / size)}.`;
  if (total <= size) return dim(`${plural(total, "package")}.`);
  const next = last < total ? ` For more, add --page ${page + 1}.` : "";
  return dim(`${formatCount(first)} to ${formatCount(last)} of ${whole}.${next}`);
}
