// pkgstats pkg:<name>
import { toPackageAnswer } from "../../services/answers/package.ts";
import { loadOverview } from "../../services/package/overview.ts";
import { deadlineIn, NO_DEADLINE } from "../../services/resources/deadline.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { searchAdvice, specOf } from "../program/spec.ts";
import { need, warnIfStale, work } from "../program/work.ts";
import { packageView } from "../views/package.ts";

// What has arrived by then is stored, so the next run gets further.
const TREE_WAIT_MS = 5000;

export async function run(call: Call): Promise<void> {
  const spec = specOf(call);
  const lookup = await work(call, `Reading ${spec.name}`, (ctx) =>
    loadOverview(ctx, spec, NO_DEADLINE, undefined, deadlineIn(TREE_WAIT_MS)),
  );
  const { value: overview } = need(lookup, searchAdvice(spec));
  const { value: answer } = need(toPackageAnswer(lookup));
  present(call.options, answer, (width) => packageView(answer, overview, Date.now(), width));
  warnIfStale(lookup, overview.series, overview.facts.advisories, overview.facts.repository);
}
