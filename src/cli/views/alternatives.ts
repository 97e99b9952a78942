import type { AlternativesAnswer } from "../../services/answers/alternatives.ts";
import { paragraphs } from "../output/screen.ts";
import { type Column, table } from "../output/table.ts";
import { accent, dim, good, type Line, stacked, strong } from "../output/text.ts";
import { asOfNote, monthFigure } from "./cards.ts";

type Row = AlternativesAnswer["results"][number];

const COLUMNS: Column<Row>[] = [
  { title: "Package", cell: ({ name }) => strong(name) },
  {
    title: "30 days",
    cell: ({ downloads }) => typeof downloads?.month === "number" && monthFigure(downloads),
    align: "right",
  },
];

const DESCRIPTION: Column<Row> = {
  title: "Description",
  cell: ({ source, description }) => [source === "e18e" && good("e18e pick. "), description],
};

export function alternativesView(
  name: string,
  { job, results, replacement }: AlternativesAnswer,
  width: number,
): Line[] {
  const e18e = replacement && [replacement.text, replacement.url && dim(` ${replacement.url}`)];
  if (results.length === 0)
    return paragraphs(`No package known here does the same job as ${name}.`, e18e)(width);
  const names = [name, ...results.map((each) => each.name)];
  return stacked(
    paragraphs(job ? `The same job as ${name}: ${job}.` : `Like ${name}, by what they say that they do.`)(
      width,
    ),
    table(results, { columns: COLUMNS, remark: DESCRIPTION }, width),
    paragraphs(e18e, asOfNote(results), ["To compare them: ", accent(`pkgstats compare ${names.join(" ")}`)])(
      width,
    ),
  );
}
