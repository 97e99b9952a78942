// A backup as bytes: gzipped JSON lines. A header, then `[table, row]` for each row, then the number of rows.
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../../model/input-error.ts";
import { STORE_FORMAT } from "../migrate.ts";
import { batchSizeOf, type Row, type Rows, TABLES, type TableName } from "./tables.ts";

const MARK = '{"pkgstats":"backup",';
const LONGEST_LINE_BYTES = 200_000_000;
const NEWLINE = 10;

export const damagedBackup = (cause?: unknown): InputError =>
  new InputError("The backup is damaged or cut short. Nothing was changed.", { cause });

const notABackup = (): InputError =>
  new InputError("The file is not a backup made by pkgstats backup. Nothing was changed.");

const encodeRow = (row: Row): Row =>
  row.body instanceof Uint8Array ? { ...row, body: Buffer.from(row.body).toString("base64") } : row;

const decodeRow = (row: Row): Row =>
  typeof row.body === "string" ? { ...row, body: Buffer.from(row.body, "base64") } : row;

export async function* toLines(batches: AsyncIterable<Rows>, madeAt: number): AsyncIterable<string> {
  yield `${JSON.stringify({ pkgstats: "backup", format: STORE_FORMAT, madeAt: new Date(madeAt) })}\n`;
  let count = 0;
  for await (const { table, rows } of batches) {
    count += rows.length;
    yield rows.map((row) => `${JSON.stringify([table, encodeRow(row)])}\n`).join("");
  }
  yield `${JSON.stringify({ rows: count })}\n`;
}

async function* linesOf(path: string): AsyncIterable<string> {
  let pieces: Buffer[] = [];
  let held = 0;
  for await (const chunk of pipeline(
    createReadStream(path),
    createGunzip(),
    () => {},
  ) as AsyncIterable<Buffer>) {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      yield Buffer.concat([...pieces, chunk.subarray(start, end)]).toString();
      [pieces, held, start] = [[], 0, end + 1];
    }
    pieces.push(chunk.subarray(start));
    held += chunk.length - start;
    if (held > LONGEST_LINE_BYTES) throw damagedBackup();
  }
  if (held > 0) yield Buffer.concat(pieces).toString();
}

function checkHeader(line: string): number {
  if (!line.startsWith(MARK)) throw notABackup();
  const { format } = JSON.parse(line);
  if (format > STORE_FORMAT) {
    throw new InputError(
      `The backup has format ${format}, from a newer release; this one reads up to ${STORE_FORMAT}. Upgrade pkgstats. Nothing was changed.`,
    );
  }
  if (!Number.isInteger(format) || format < 1) throw damagedBackup();
  return format;
}

async function* parseRows(path: string, onFormat: (format: number) => void): AsyncIterable<[TableName, Row]> {
  let count: number | undefined;
  let promised: unknown;
  for await (const line of linesOf(path)) {
    if (count === undefined) {
      onFormat(checkHeader(line));
      count = 0;
    } else if (line.startsWith("[")) {
      const [table, row] = JSON.parse(line);
      if (!TABLES.includes(table)) throw damagedBackup();
      count++;
      yield [table, decodeRow(row)];
    } else promised = JSON.parse(line).rows;
  }
  if (count === undefined || promised !== count) throw damagedBackup();
}

/** A fault may show only at the end of the file, so what this yields is not to be committed until then. */
export async function* readBackup(path: string, onFormat: (format: number) => void): AsyncIterable<Rows> {
  let batch: Rows | undefined;
  try {
    for await (const [table, row] of parseRows(path, onFormat)) {
      if (batch && batch.table === table && batch.rows.length < batchSizeOf(table)) batch.rows.push(row);
      else {
        if (batch) yield batch;
        batch = { table, rows: [row] };
      }
    }
  } catch (error) {
    throw (error as Error).message === "incorrect header check" ? notABackup() : error;
  }
  if (batch) yield batch;
}
