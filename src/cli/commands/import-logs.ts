// pkgstats import-logs <file>...
import { formatCount, formatDate, plural } from "../../model/text/format.ts";
import { importLogs, type LogImport } from "../../services/downloads/import-logs.ts";
import { paragraphs, present } from "../output/screen.ts";
import { type Text, warn } from "../output/text.ts";
import type { Call } from "../program/call.ts";
import { work } from "../program/work.ts";

function summaryOf({
  file,
  lines,
  unreadable,
  downloads,
  added,
  packages,
  days,
}: LogImport & { file: string }): Text {
  const counted = days
    ? `${plural(downloads, "download")} of ${plural(packages, "package")}, ${formatDate(days.from)} to ${formatDate(days.to)}; ${formatCount(added)} new.`
    : `no downloads in ${plural(lines, "line")}.`;
  return [`${file}: ${counted}`, unreadable > 0 && warn(` ${plural(unreadable, "line")} could not be read.`)];
}

export async function run(call: Call): Promise<void> {
  const logs = await work(call, "Counting downloads", async (ctx, report) => {
    const done = [];
    for (const file of call.args) {
      done.push({
        file,
        ...(await importLogs(ctx, file, (read, total) => report(`Counting ${file}`, read / total))),
      });
    }
    return done;
  });
  present(call.options, { logs }, paragraphs(...logs.map(summaryOf)));
}
