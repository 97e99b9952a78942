// Notes which packages and accounts are looked at: they get weekly snapshots, and are evicted last.
import { dayOf } from "../../model/day.ts";
import type { Context } from "../context.ts";
import { runInBackground, writeBestEffort } from "./background.ts";

// A write for each view would make every cached page cost a transaction.
const GATHER_MS = 30_000;
const MOST_REMEMBERED = 100_000;

export interface Views {
  note(subject: string): void;
  flush(): void;
}

export function createViews(ctx: Context): Views {
  let day = dayOf(ctx.now());
  let noted = new Set<string>();
  let unwritten: string[] = [];
  let timer: NodeJS.Timeout | undefined;
  let batch = 0;

  function flush(): void {
    clearTimeout(timer);
    const subjects = [...new Set(unwritten)];
    [unwritten, timer] = [[], undefined];
    if (subjects.length > 0)
      runInBackground(ctx, `views ${batch++}`, (inner) =>
        writeBestEffort(inner, inner.store.watchlist.markViewed(subjects, day)),
      );
  }

  return {
    flush,
    note(subject) {
      const today = dayOf(ctx.now());
      if (today !== day || noted.size > MOST_REMEMBERED) [day, noted] = [today, new Set()];
      if (noted.has(subject)) return;
      noted.add(subject);
      if (unwritten.push(subject) >= 5000) flush();
      else timer ??= setTimeout(flush, GATHER_MS).unref();
    },
  };
}
