// pkgstats api <spec> [symbol]

import { type ExportsQuery, toExportsAnswer } from "../../services/answers/exports.ts";
import { loadExports } from "../../services/package/exports.ts";
import { loadVersion } from "../../services/package/record.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { parseSpecArgument } from "../program/spec.ts";
import { need, warnIfStale, work } from "../program/work.ts";
import { exportsView, symbolView } from "../views/exports.ts";

export async function run(call: Call<Omit<ExportsQuery, "symbol">>): Promise<void> {
  const [typed = "", symbol] = call.args;
  const spec = parseSpecArgument(typed);
  const { entry, filter } = call.options;
  const [version, lookup] = await work(call, `Reading the API of ${spec.name}`, async (ctx) => {
    const found = need(await loadVersion(ctx, spec));
    return [found, await loadExports(ctx, found.value)] as const;
  });
  const { value: answer } = need(toExportsAnswer(version.value, lookup, { entry, filter, symbol }));
  present(call.options, answer, (width) =>
    (symbol && answer.source ? symbolView : exportsView)(answer, width),
  );
  warnIfStale(version, lookup);
}
