// pkgstats backup <file>
import { rmSync } from "node:fs";
import { formatBytes, plural } from "../../model/text/format.ts";
import { backup } from "../../services/operations/backup.ts";
import { partialPathOf } from "../../services/operations/partial-files.ts";
import { paragraphs, present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { beforeInterrupt } from "../program/signals.ts";
import { work } from "../program/work.ts";

export async function run(call: Call<{ force?: boolean }>): Promise<void> {
  const [path = ""] = call.args;
  beforeInterrupt(() => rmSync(partialPathOf(path), { force: true }));
  const result = await work(call, `Writing ${path}`, (ctx) => backup(ctx, path, call.options));
  const { packages, watches, bytes } = result;
  const held = `${plural(packages, "package")} and ${plural(watches, "watch", "watches")}`;
  present(call.options, result, paragraphs(`Saved ${held} to ${path} (${formatBytes(bytes)}).`));
}
