// pkgstats watch remove <name|@account>...
import { parseSubject, subjectText } from "../../model/package/subject.ts";
import { listInWords } from "../../model/text/text.ts";
import { unwatch } from "../../services/watchlist/watchlist.ts";
import { paragraphs, present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { checked } from "../program/usage.ts";
import { work } from "../program/work.ts";

export async function run(call: Call): Promise<void> {
  const subjects = checked(() => call.args.map(parseSubject));
  const removed = new Set<string>();
  await work(call, "Changing the watchlist", async (ctx) => {
    for (const subject of subjects) if (await unwatch(ctx, subject)) removed.add(subjectText(subject));
  });
  const done = removed.size > 0 && `No longer watching ${listInWords([...removed], removed.size)}.`;
  present(call.options, { watched: false }, paragraphs(done));
  const unknown = subjects.map(subjectText).filter((name) => !removed.has(name));
  if (unknown.length > 0) throw new Failure(`The watchlist does not have ${listInWords(unknown)}.`);
}
