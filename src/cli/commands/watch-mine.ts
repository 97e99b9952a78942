// pkgstats watch mine <name@version>
import { InputError } from "../../model/input-error.ts";
import { type PackageName, parseSpec } from "../../model/package/names.ts";
import { markAsOwn } from "../../services/watchlist/snoozes.ts";
import { paragraphs, present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { checked } from "../program/usage.ts";
import { work } from "../program/work.ts";

function parseRelease(text: string): { name: PackageName; version: string } {
  const { name, wanted } = parseSpec(text);
  if (!wanted) throw new InputError(`Name the version too, as in ${name}@1.2.3.`);
  return { name, version: wanted };
}

export async function run(call: Call): Promise<void> {
  const { name, version } = checked(() => parseRelease(call.args.join("")));
  await work(call, "Marking the release", (ctx) => markAsOwn(ctx, name, version));
  present(call.options, { own: true }, paragraphs(`${name} ${version} is marked as yours.`));
}
