// Between an index entry and its row.
import { type RawBuilder, sql } from "kysely";
import type { Day } from "../../model/day.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { TypesSource } from "../../model/package/package.ts";
import { blankEntry } from "../../model/search/index-entry.ts";
import type { IndexEntry } from "../../model/search/summary.ts";
import { squash } from "../../model/search/terms.ts";
import type { Database } from "../database.ts";
import type { Schema } from "../schema.ts";

export type PackageRow = Schema["packages"];

const listToJson = (list: readonly unknown[] | null): string | null =>
  list?.length ? JSON.stringify(list) : null;

export function toEntry(row: PackageRow): IndexEntry {
  const { week, month } = row;
  return {
    name: row.name as PackageName,
    version: row.version,
    description: row.description,
    published: row.published,
    deprecated: row.deprecated === 1,
    downloads: (week ?? month) === null ? null : { week, month, through: row.through as Day | null },
    growth: row.growth,
    sparkline: row.sparkline ? JSON.parse(row.sparkline) : null,
    created: row.created,
    placeholder: row.placeholder === 1,
    keywords: row.keywords ? JSON.parse(row.keywords) : [],
    licenses: row.licenses ? JSON.parse(row.licenses) : [],
    types: row.types as TypesSource | null,
    // A backup of format 1 has no such column.
    unpackedSize: row.unpacked_size ?? null,
    trend: row.trend,
    describedAt: row.described_at,
    verified: row.verified === 1,
    countedAt: row.counted_at,
  };
}

export const toRow = (id: number, entry: IndexEntry): PackageRow => ({
  id,
  name: entry.name,
  name_key: squash(entry.name),
  version: entry.version,
  description: entry.description,
  published: entry.published,
  created: entry.created,
  deprecated: Number(entry.deprecated),
  placeholder: Number(entry.placeholder),
  keywords: listToJson(entry.keywords),
  licenses: listToJson(entry.licenses),
  sparkline: listToJson(entry.sparkline),
  types: entry.types,
  unpacked_size: entry.unpackedSize,
  week: entry.downloads?.week ?? null,
  month: entry.downloads?.month ?? null,
  through: entry.downloads?.through ?? null,
  growth: entry.growth,
  trend: entry.trend,
  described_at: entry.describedAt,
  verified: Number(entry.verified),
  counted_at: entry.countedAt,
});

/** A row in two columns. Taking a column from the driver costs more than finding the row, and a search takes thousands. */
export interface PackedRow {
  name: string;
  packed: string;
}

const BLANK_ROW = toRow(0, blankEntry("" as PackageName));
const PACKED_COLUMNS = Object.keys(BLANK_ROW).filter((column) => !["id", "name_key"].includes(column));
const PACKED_LIST = PACKED_COLUMNS.map((column) => `packages.${column}`).join(", ");
const PACKED = {
  sqlite: sql.raw(`packages.name, json_array(${PACKED_LIST}) as packed`),
  postgres: sql.raw(`packages.name, json_build_array(${PACKED_LIST})::text as packed`),
};

export const packedRow = ({ dialect }: Database): RawBuilder<unknown> => PACKED[dialect];

export function unpackEntry({ packed }: PackedRow): IndexEntry {
  const values: unknown[] = JSON.parse(packed);
  const row: Record<string, unknown> = { ...BLANK_ROW };
  for (let at = 0; at < values.length; at++) row[PACKED_COLUMNS[at] as string] = values[at];
  return toEntry(row as PackageRow);
}
