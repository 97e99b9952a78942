// pkgstats why <name>[@<range>] [path]
import { parseSpec } from "../../model/package/names.ts";
import { pathText } from "../../model/project/problem.ts";
import { explainPackage } from "../../services/project/why.ts";
import { wrapped } from "../output/layout.ts";
import { present, printWarning } from "../output/screen.ts";
import { dim } from "../output/text.ts";
import type { Call } from "../program/call.ts";
import { Failure } from "../program/exit.ts";
import { workOnProject } from "../program/project-work.ts";
import { checked } from "../program/usage.ts";

export async function run(call: Call): Promise<void> {
  const [typed = "", path = "."] = call.args;
  const spec = checked(() => parseSpec(typed));
  const { paths, dev, cautions } = await workOnProject(
    call,
    path,
    "Reading the project",
    (ctx, { project }) => explainPackage(ctx, project, spec),
  );
  present(call.options, { paths }, (width) =>
    paths.flatMap((each, index) => wrapped([pathText({ path: each }), dev[index] && dim(" (dev)")], width)),
  );
  for (const text of cautions) printWarning(text);
  if (paths.length === 0) throw new Failure(`${typed} was not found among the project's packages.`);
}
