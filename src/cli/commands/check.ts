// pkgstats check <spec>
import { parseSpec } from "../../model/package/names.ts";
import { answerChecks } from "../../services/answers/checks.ts";
import { loadVersion } from "../../services/package/record.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { checked } from "../program/usage.ts";
import { need, warnIfStale, work } from "../program/work.ts";
import { checkView } from "../views/check.ts";

export async function run(call: Call): Promise<void> {
  const spec = checked(() => parseSpec(call.args.join("").replace(/^pkg:/i, "")));
  const [version, answer] = await work(call, `Reading ${spec.name}`, async (ctx) => {
    const found = need(await loadVersion(ctx, spec));
    return [found, need(await answerChecks(ctx, found.value))] as const;
  });
  present(call.options, answer.value, (width) => checkView(answer.value, width));
  warnIfStale(version);
}
