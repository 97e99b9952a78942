// pkgstats check <spec>

import { answerChecks } from "../../services/answers/checks.ts";
import { loadVersion } from "../../services/package/record.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { specOf } from "../program/spec.ts";
import { need, warnIfStale, work } from "../program/work.ts";
import { checkView } from "../views/check.ts";

export async function run(call: Call): Promise<void> {
  const spec = specOf(call);
  const [version, answer] = await work(call, `Reading ${spec.name}`, async (ctx) => {
    const found = need(await loadVersion(ctx, spec));
    return [found, need(await answerChecks(ctx, found.value))] as const;
  });
  present(call.options, answer.value, (width) => checkView(answer.value, width));
  warnIfStale(version);
}
