// Counts the tarball downloads in a registry's access log.

import { type LoggedDownload, readAccessLog } from "../../formats/access-log/access-log.ts";
import type { OnProgress } from "../../formats/text/text-file.ts";
import type { Day, DayRange } from "../../model/day.ts";
import { LAST_YEAR } from "../../model/downloads/period.ts";
import { foundValue } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { inBatches } from "../../model/paging.ts";
import { blankEntry, withCounts } from "../../model/search/index-entry.ts";
import type { EntryChange } from "../../store/search-index/writer.ts";
import type { Context } from "../context.ts";
import { forgetVersionCounts } from "./adoption.ts";
import { loggedSeries, usesLogs } from "./logged.ts";

const NAMES_A_WRITE = 500;

export interface LogImport {
  /** Blank lines aside. */
  lines: number;
  /** Lines in neither format. */
  unreadable: number;
  /** Downloads in this log, and how many of them no earlier import had counted. */
  downloads: number;
  added: number;
  packages: number;
  /** The first and last day with a download. */
  days: DayRange | null;
}

/** Every logged package is recounted, since a later last day moves all of their weeks and months. */
async function recountLogged(ctx: Context): Promise<void> {
  const names = (await ctx.store.logged.names()).filter((name) => usesLogs(ctx, name));
  for (const batch of inBatches(names, NAMES_A_WRITE)) {
    const changes = new Map<PackageName, EntryChange>();
    for (const [name, lookup] of await loggedSeries(ctx, batch, LAST_YEAR)) {
      changes.set(name, (old) => withCounts(old ?? blankEntry(name), foundValue(lookup), ctx.now()));
    }
    await ctx.store.packages.change(changes);
    await forgetVersionCounts(ctx, batch);
  }
}

/** A log is counted whole or not at all, and no line is ever counted twice. */
export async function importLogs(ctx: Context, path: string, onProgress?: OnProgress): Promise<LogImport> {
  const totals = { lines: 0, unreadable: 0, downloads: 0 };
  const names = new Set<PackageName>();
  const days = new Set<Day>();

  async function* tallied(): AsyncIterable<LoggedDownload[]> {
    for await (const { downloads, lines, unreadable } of readAccessLog(path, onProgress)) {
      totals.lines += lines;
      totals.unreadable += unreadable;
      totals.downloads += downloads.length;
      for (const { name, day } of downloads) {
        names.add(name);
        days.add(day);
      }
      yield downloads;
    }
  }

  const added = await ctx.store.logged.add(tallied());
  // Also when nothing was added: the last import may have been cut off just here.
  await recountLogged(ctx);
  const ordered = [...days].sort();
  const [from, to] = [ordered[0], ordered.at(-1)];
  return { ...totals, added, packages: names.size, days: from && to ? { from, to } : null };
}
