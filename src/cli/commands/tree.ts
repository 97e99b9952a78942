// pkgstats tree <spec>
import { loadVersion } from "../../services/package/record.ts";
import { loadTree } from "../../services/package/tree.ts";
import { present } from "../output/screen.ts";
import type { Call } from "../program/call.ts";
import { searchAdvice, specOf } from "../program/spec.ts";
import { need, warnIfStale, work } from "../program/work.ts";
import { treeView } from "../views/tree.ts";

export async function run(call: Call<{ depth: number }>): Promise<void> {
  const spec = specOf(call);
  const [version, tree] = await work(call, `Resolving ${spec.name}`, async (ctx) => {
    const root = need(await loadVersion(ctx, spec), searchAdvice(spec));
    return [root, need(await loadTree(ctx, root.value))] as const;
  });
  present(call.options, tree.value, (width) => treeView(tree.value, call.options.depth, width));
  warnIfStale(version, tree);
}
