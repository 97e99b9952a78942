// pkgstats import <file>, and pkgstats import npm:download-counts
import { quote } from "../../model/input-error.ts";
import { parseSpec } from "../../model/package/names.ts";
import { CATALOGUE } from "../../model/search/catalogue.ts";
import { formatCount, formatDate, plural } from "../../model/text/format.ts";
import { importRegistryCatalogue } from "../../services/discovery/catalogue.ts";
import { importCatalogue } from "../../services/discovery/import.ts";
import { paragraphs, present } from "../output/screen.ts";
import { dim } from "../output/text.ts";
import type { Call } from "../program/call.ts";
import { checked, UsageError } from "../program/usage.ts";
import { work } from "../program/work.ts";

type ImportCall = Call<{ minDownloads?: number }>;

async function importFile(call: ImportCall, path: string): Promise<void> {
  if (call.options.minDownloads !== undefined)
    throw new UsageError(`--min-downloads is for npm:${CATALOGUE.name}. A file is imported whole.`);
  const label = `Importing ${path}`;
  const result = await work(call, label, (ctx, report) =>
    importCatalogue(ctx, path, (read, total) => report(label, read / total)),
  );
  const text = `Imported ${plural(result.rows, "row")}: ${formatCount(result.added)} new to the index.`;
  present(call.options, result, paragraphs(text));
}

async function importFromRegistry(call: ImportCall, spec: string): Promise<void> {
  const { name, wanted } = checked(() => parseSpec(spec));
  if (name !== CATALOGUE.name)
    throw new UsageError(
      `${quote(name)} is not a catalogue. The one that can be imported is npm:${CATALOGUE.name}.`,
    );
  const { minDownloads } = call.options;
  const result = await work(call, `Downloading ${name}`, (ctx, report) =>
    importRegistryCatalogue(ctx, {
      wanted,
      minDownloads,
      onProgress: (share) => report(`Importing ${name}`, share),
    }),
  );
  const { rows, added, version, day } = result;
  present(
    call.options,
    result,
    paragraphs(
      `Imported ${plural(rows, "package")}, with downloads as of ${formatDate(day)}: ${formatCount(added)} new to the index.`,
      dim(`From version ${version} of ${CATALOGUE.credit}.`),
    ),
  );
}

export function run(call: ImportCall): Promise<void> {
  const [source = ""] = call.args;
  return source.startsWith("npm:") ? importFromRegistry(call, source.slice(4)) : importFile(call, source);
}
