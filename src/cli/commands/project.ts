// pkgstats project [path] [--fail-on <severity>]
import { readProject } from "../../formats/project/folder.ts";
import type { Lookup } from "../../model/lookup.ts";
import type { Severity } from "../../model/package/advisory.ts";
import { isFromRegistry } from "../../model/project/project.ts";
import { type Context, withOneLoadEach } from "../../services/context.ts";
import { loadPackage } from "../../services/package/record.ts";
import { judgeProject, type ProjectReport } from "../../services/project/project.ts";
import { NO_DEADLINE } from "../../services/resources/deadline.ts";
import { type Audit, auditsOf, enforce } from "../advisory-gate.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { cautionIfStale, work } from "../program/work.ts";
import { projectView } from "../views/project.ts";

interface Options {
  failOn?: Severity;
  skipPrivate?: boolean;
}

interface Judged {
  report: ProjectReport;
  records: Lookup<unknown>[];
  audits: Audit[];
}

async function judge(ctx: Context, path: string): Promise<Judged> {
  const project = await readProject(path);
  const report = await judgeProject(ctx, project, NO_DEADLINE);
  const indirect = project.packages
    .filter(isFromRegistry)
    .map(({ name, version }) => ({ package: name, version }))
    .filter(
      (each) =>
        !report.dependencies.some(
          (direct) => direct.package === each.package && direct.version === each.version,
        ),
    );
  const names = report.dependencies.flatMap((each) => each.package ?? []);
  return {
    report,
    records: await Promise.all(names.map((name) => loadPackage(ctx, name))),
    audits: await auditsOf(ctx, [...report.dependencies, ...indirect]),
  };
}

export async function run(call: Call<Options>): Promise<void> {
  const { args, options } = call;
  const { report, records, audits } = await work(call, "Checking dependencies", (ctx) =>
    judge(withOneLoadEach(ctx), args[0] ?? "."),
  );
  present(options, report, (width) => projectView(report, width));
  cautionIfStale(...records, ...audits.map(({ lookup }) => lookup));
  if (options.failOn) enforce(audits, options.failOn, options.skipPrivate ?? false);
}
