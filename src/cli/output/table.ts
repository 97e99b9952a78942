// Aligned columns that give way, least useful first, as the terminal narrows.
import { clipped, padded, spaces } from "./layout.ts";
import { widest } from "./measure.ts";
import { dim, joined, type Line, line, type Text } from "./text.ts";

const GAP = 2;
const NARROWEST_NAME = 8;
const NARROWEST_REMARK = 36;

export interface Column<Row> {
  title: string;
  cell(row: Row): Text;
  align?: "right";
  /** The highest goes first when room is short. A column without it always stays. */
  spare?: number;
}

interface Table<Row> {
  /** The first names the row, and is cut as a last resort. */
  columns: readonly Column<Row>[];
  /** One line of free text: at the end of its row where there is room, or else below it. */
  remark?: Pick<Column<Row>, "title" | "cell">;
  /** Lines below a row. */
  details?(row: Row, width: number): Line[];
}

interface Sized extends Pick<Column<unknown>, "align" | "spare"> {
  /** The title, then a cell for each row. */
  cells: Line[];
  width: number;
}

const totalWidth = (columns: readonly Sized[]): number =>
  columns.reduce((sum, { width }) => sum + GAP + width, -GAP);

function fitColumns(all: readonly Sized[], width: number): Sized[] {
  const excess = totalWidth(all) - width;
  if (excess <= 0) return [...all];
  const [sparest] = all.filter(({ spare }) => spare).sort((a, b) => (b.spare ?? 0) - (a.spare ?? 0));
  if (!sparest) {
    return all.map((column, index) =>
      index === 0 ? { ...column, width: Math.max(column.width - excess, NARROWEST_NAME) } : column,
    );
  }
  return fitColumns(
    all.filter((column) => column !== sparest),
    width,
  );
}

/** A column that is empty in every row is left out. */
export function table<Row>(rows: readonly Row[], design: Table<Row>, width: number): Line[] {
  if (rows.length === 0) return [];
  const sized = design.columns.flatMap(({ title, cell, align, spare }): Sized[] => {
    const cells = [dim(title), ...rows.map((row) => line(cell(row)))];
    return widest(cells.slice(1)) > 0 ? [{ cells, align, spare, width: widest(cells) }] : [];
  });
  const columns = fitColumns(sized, width);
  const remarks = rows.map((row) => line(design.remark?.cell(row)));
  const room = width - totalWidth(columns) - GAP;
  const beside = widest(remarks) > 0 && room >= Math.min(NARROWEST_REMARK, widest(remarks));
  const rowAt = (index: number, remark: Text): Line => {
    const cells = columns.map((each) =>
      padded(clipped(each.cells[index], each.width), each.width, each.align),
    );
    return clipped(joined([...cells, beside && remark], spaces(GAP)), width);
  };
  const below = (row: Row, remark: Line = []): Line[] =>
    [
      ...(beside || remark.length === 0 ? [] : [clipped(dim(remark), width - GAP)]),
      ...(design.details?.(row, width - GAP) ?? []),
    ].map((each) => line(spaces(GAP), each));
  return [
    rowAt(0, dim(design.remark?.title)),
    ...rows.flatMap((row, index) => [rowAt(index + 1, remarks[index]), ...below(row, remarks[index])]),
  ];
}
