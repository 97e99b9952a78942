// pkgstats size <spec>

import { parseBundleOptions } from "../../model/checks/bundle.ts";
import { answerBundle } from "../../services/answers/bundle.ts";
import { loadVersion } from "../../services/package/record.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { specOf } from "../program/spec.ts";
import { checked } from "../program/usage.ts";
import { need, warnIfStale, work } from "../program/work.ts";
import { sizeView } from "../views/size.ts";

export async function run(call: Call<{ entry?: string; exports?: string }>): Promise<void> {
  const spec = specOf(call);
  const options = checked(() => parseBundleOptions(call.options));
  const [version, answer] = await work(call, `Bundling ${spec.name}`, async (ctx) => {
    const found = need(await loadVersion(ctx, spec));
    return [found, need(await answerBundle(ctx, found.value, options))] as const;
  });
  present(call.options, answer.value, (width) => sizeView(answer.value, options.exports, width));
  warnIfStale(version, answer);
}
