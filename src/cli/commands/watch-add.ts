// pkgstats watch add <name|@account>...
import { InputError } from "../../model/input-error.ts";
import { parseSubject, subjectText } from "../../model/package/subject.ts";
import { listInWords } from "../../model/text/text.ts";
import { watch } from "../../services/watchlist/watchlist.ts";
import { paragraphs, present } from "../output/screen.ts";
import { dim } from "../output/text.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { checked } from "../program/usage.ts";
import { work } from "../program/work.ts";

export async function run(call: Call): Promise<void> {
  const subjects = checked(() => call.args.map(parseSubject));
  const added = new Set<string>();
  const refusals: string[] = [];
  await work(call, "Checking with the registry", async (ctx) => {
    for (const subject of subjects) {
      try {
        await watch(ctx, subject);
        added.add(subjectText(subject));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusals.push(error.message);
      }
    }
  });
  const names = listInWords([...added], added.size);
  const next = "A running server refreshes what is watched daily. To do it now: pkgstats sync";
  if (added.size > 0) present(call.options, { watched: true }, paragraphs(`Watching ${names}.`, dim(next)));
  if (refusals.length > 0) throw new Failure(refusals.join("\n"));
}
