// pkgstats compare <name>...

import type { BucketSize } from "../../model/downloads/buckets.ts";
import { parseLines } from "../../model/downloads/comparison.ts";
import { type Preset, parsePeriod } from "../../model/downloads/period.ts";
import { causeOf } from "../../model/lookup.ts";
import { answerCompare } from "../../services/answers/compare.ts";
import { withMemoizedLoads } from "../../services/context.ts";
import { loadPackage, loadVersion } from "../../services/package/record.ts";
import { NO_DEADLINE } from "../../services/resources/deadline.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { checked, UsageError } from "../program/usage.ts";
import { warnIfStale, work } from "../program/work.ts";
import { compareView } from "../views/compare.ts";

interface Options {
  from?: string;
  to?: string;
  range?: Preset;
  by?: BucketSize;
  sizes: boolean;
}

export async function run(call: Call<Options>): Promise<void> {
  const { args, options } = call;
  const names = args.filter((arg, at) => arg !== "vs" || at === 0 || at === args.length - 1);
  const lines = checked(() => parseLines(names.join(",")));
  if (lines.length === 0) throw new UsageError("Name the packages to compare.");
  const period = checked(() => parsePeriod(options));
  const trim = options.range === "all" && !options.from;
  const { answer, records } = await work(call, "Comparing", async (outer) => {
    const ctx = withMemoizedLoads(outer);
    return {
      answer: await answerCompare(
        ctx,
        lines,
        { period, by: options.by, scale: "linear", trim },
        options.sizes ? { deadline: NO_DEADLINE } : null,
      ),
      records: await Promise.all(
        lines.flatMap(({ names, wanted = null }) =>
          names.map((name) => (wanted ? loadVersion(ctx, { name, wanted }) : loadPackage(ctx, name))),
        ),
      ),
    };
  });
  present(options, answer, (width) => compareView(answer, Date.now(), width));
  warnIfStale(...records);
  const causes = records.flatMap((record) => (record.status === "found" ? [] : [causeOf(record)]));
  if (causes.length > 0) throw new Failure([...new Set(causes)].join(" "));
  if (answer.partial) throw new Failure("Some downloads could not be read.");
}
