// What the bot sent, or tried to.
import { formatDate } from "../../model/text/format.ts";
import type { LogEntry } from "../../services/bot/log.ts";
import { wrapped } from "../output/layout.ts";
import { type Column, table } from "../output/table.ts";
import { bad, dim, good, type Line, strong, warn } from "../output/text.ts";

const TONES = { sent: good, failed: bad, unknown: warn };

const COLUMNS: Column<LogEntry>[] = [
  { title: "Subject", cell: ({ subject }) => strong(subject) },
  { title: "Kind", cell: ({ kind }) => kind, spare: 2 },
  {
    title: "When (UTC)",
    cell: ({ at }) => `${formatDate(at)} ${at.slice(11, 16)}`,
    align: "right",
    spare: 1,
  },
  { title: "To", cell: ({ destination }) => destination },
  { title: "Outcome", cell: ({ status }) => TONES[status](status) },
];

export const deliveriesView = (entries: readonly LogEntry[], width: number, withCauses = false): Line[] =>
  table(
    entries,
    { columns: COLUMNS, details: ({ url, cause }, room) => wrapped(dim(url ?? (withCauses && cause)), room) },
    width,
  );
