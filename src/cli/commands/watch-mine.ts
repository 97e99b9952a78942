// pkgstats watch mine <name@version>
import { parseSpec } from "../../model/package/names.ts";
import { markAsOwn } from "../../services/watchlist/snoozes.ts";
import { paragraphs, present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { checked } from "../program/usage.ts";
import { work } from "../program/work.ts";

export async function run(call: Call): Promise<void> {
  const spec = checked(() => parseSpec(call.args.join("")));
  await work(call, "Marking the release", (ctx) => markAsOwn(ctx, spec));
  present(call.options, { own: true }, paragraphs(`${spec.name} ${spec.wanted} is marked as yours.`));
}
