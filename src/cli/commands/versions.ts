// pkgstats versions <spec>
import { satisfies } from "../../model/package/versions.ts";
import { toVersionsAnswer } from "../../services/answers/versions.ts";
import { loadPackage, loadReleases } from "../../services/package/record.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { searchAdvice, specOf } from "../program/spec.ts";
import { need, warnIfStale, work } from "../program/work.ts";
import { versionsView } from "../views/versions.ts";

export async function run(call: Call<{ all?: boolean }>): Promise<void> {
  const { name, wanted } = specOf(call);
  const [record, releases] = await work(call, `Reading ${name}`, async (ctx) => {
    const lookup = need(await loadPackage(ctx, name), searchAdvice({ name, wanted: null }));
    return [lookup, need(await loadReleases(ctx, lookup.value)).value] as const;
  });
  const versions = toVersionsAnswer(record.value, releases).versions.filter(
    ({ version, tags }) =>
      !wanted || version === wanted || tags.includes(wanted) || satisfies(version, wanted),
  );
  if (versions.length === 0)
    throw new Failure(`${name} has no version, tag or range that matches ${wanted}.`);
  present(call.options, { versions }, (width) => versionsView(versions, call.options.all ?? false, width));
  warnIfStale(record);
}
