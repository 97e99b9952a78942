// pkgstats restore <file>
import { plural } from "../../model/text/format.ts";
import { restore } from "../../services/operations/backup.ts";
import { paragraphs, present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { work } from "../program/work.ts";

export async function run(call: Call<{ force?: boolean }>): Promise<void> {
  const [path = ""] = call.args;
  const result = await work(call, `Restoring ${path}`, (ctx) => restore(ctx, path, call.options));
  const held = `${plural(result.packages, "package")} and ${plural(result.watches, "watch", "watches")}`;
  present(call.options, result, paragraphs(`Restored ${held} from ${path}.`));
}
