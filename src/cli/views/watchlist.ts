import { formatAge, formatDate } from "../../model/text/format.ts";
import type { WatchlistAnswer } from "../../services/answers/watchlist.ts";
import { labelled, wrapped } from "../output/layout.ts";
import { type Column, table } from "../output/table.ts";
import { dim, type Line, stacked, strong } from "../output/text.ts";
import { judgedTable, taskList, uncheckedNote } from "./judged.ts";

const EMPTY = "Nothing is watched. Start with: pkgstats watch add <name or @account>";

const MOST_ALERTS = 5;

const SNOOZE_COLUMNS: Column<WatchlistAnswer["snoozes"][number]>[] = [
  { title: "Snoozed", cell: ({ name }) => strong(name) },
  { title: "Reason", cell: ({ kind }) => kind },
  { title: "Until", cell: ({ until }) => formatDate(until) },
];

export function watchlistView(
  { watches, packages, snoozes, tasks, alerts }: WatchlistAnswer,
  now: number,
  width: number,
): Line[] {
  const columns: Column<WatchlistAnswer["watches"][number]>[] = [
    { title: "Watching", cell: ({ subject }) => strong(subject) },
    { title: "Since", cell: ({ addedAt }) => formatDate(addedAt), spare: 1 },
    { title: "Refreshed", cell: ({ syncedAt }) => (syncedAt ? formatAge(syncedAt, now) : dim("not yet")) },
  ];
  const unsynced = watches.some(({ syncedAt }) => syncedAt === null);
  return stacked(
    watches.length > 0 ? table(watches, { columns }, width) : wrapped(EMPTY, width),
    alerts.length > 0 && [
      ...wrapped(strong("Alerts"), width),
      ...labelled(
        alerts
          .slice(0, MOST_ALERTS)
          .map(({ raisedAt, subject, text }) => [formatAge(raisedAt, now), `${subject}: ${text}`]),
        width,
      ),
    ],
    taskList(tasks, width),
    judgedTable(
      packages.filter(
        ({ name, attention }) =>
          attention && (attention.score > 0 || watches.some(({ subject }) => subject === name)),
      ),
      now,
      width,
    ),
    table(snoozes, { columns: SNOOZE_COLUMNS }, width),
    wrapped(uncheckedNote(packages), width),
    wrapped(unsynced && dim("To refresh them now: pkgstats sync"), width),
  );
}
