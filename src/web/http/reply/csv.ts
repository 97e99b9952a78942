import { TYPES } from "./headers.ts";
import type { Content } from "./respond.ts";

export type Cell = string | number | boolean | null | undefined;

function cell(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run text that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvFile = (name: string, rows: readonly (readonly Cell[])[]): Content => ({
  type: TYPES.csv,
  body: rows.map((row) => `${row.map(cell).join(",")}\r\n`).join(""),
  headers: { "content-disposition": `attachment; filename="${name.replace(/[^\w.-]+/g, "-")}.csv"` },
  cachePolicy: "volatile",
});
