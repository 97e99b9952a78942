// pkgstats alternatives <name>

import { answerAlternatives } from "../../services/answers/alternatives.ts";
import { loadPackage } from "../../services/package/record.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { parseSpecArgument } from "../program/spec.ts";
import { need, work } from "../program/work.ts";
import { alternativesView } from "../views/alternatives.ts";

export async function run(call: Call): Promise<void> {
  const { name } = parseSpecArgument(call.args[0] ?? "");
  const answer = await work(call, `Reading ${name}`, async (ctx) =>
    answerAlternatives(
      ctx,
      need(await loadPackage(ctx, name), `To look for it: pkgstats search ${name}`).value,
    ),
  );
  present(call.options, answer, (width) => alternativesView(name, answer, width));
}
