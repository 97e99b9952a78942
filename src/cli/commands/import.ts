// pkgstats import <file>
import { formatCount, plural } from "../../model/text/format.ts";
import { importCatalogue } from "../../services/discovery/import.ts";
import { paragraphs, present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { work } from "../program/work.ts";

export async function run(call: Call): Promise<void> {
  const [path = ""] = call.args;
  const label = `Importing ${path}`;
  const result = await work(call, label, (ctx, report) =>
    importCatalogue(ctx, path, (read, total) => report(label, read / total)),
  );
  const text = `Imported ${plural(result.rows, "row")}: ${formatCount(result.added)} new to the index.`;
  present(call.options, result, paragraphs(text));
}
