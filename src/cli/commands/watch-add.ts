// pkgstats watch add <name|@account>...
import { parseSubject, subjectText } from "../../model/subject.ts";
import { listInWords } from "../../model/text.ts";
import { watch } from "../../services/watchlist.ts";
import type { Call } from "../call.ts";
import { paragraphs, present } from "../output/screen.ts";
import { dim } from "../output/text.ts";
import { checked } from "../usage.ts";
import { work } from "../work.ts";

export async function run(call: Call): Promise<void> {
  const subjects = checked(() => call.args.map(parseSubject));
  await work(call, "Checking with the registry", async (ctx) => {
    for (const subject of subjects) await watch(ctx, subject);
  });
  const names = listInWords(subjects.map(subjectText), subjects.length);
  const next = "A running server refreshes what is watched daily. To do it now: pkgstats sync";
  present(call.options, { watched: true }, paragraphs(`Watching ${names}.`, dim(next)));
}
