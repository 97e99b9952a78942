// What a version adds to a browser's bundle.
import { BUNDLE_TASK } from "../../analysis/bundle/task.ts";
import type { Analysed } from "../../model/analysed.ts";
import { type BundleOptions, type BundleSize, noBundle, WHOLE_PACKAGE } from "../../model/checks/bundle.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { Context } from "../context.ts";
import { defineAnalysis, loadAnalysis, storedAnalysis } from "../resources/analysis.ts";
import type { PackageVersion } from "./record.ts";

const BUNDLE = defineAnalysis<BundleOptions, BundleSize>({
  kind: "bundle",
  label: "Bundling it",
  task: BUNDLE_TASK,
});

const toSize = (analysed: Analysed<BundleSize>): BundleSize =>
  analysed.status === "done" ? analysed.result : noBundle(analysed.reason);

export const loadBundle = async (
  ctx: Context,
  version: PackageVersion,
  options = WHOLE_PACKAGE,
): Promise<Lookup<BundleSize>> => mapLookup(await loadAnalysis(ctx, BUNDLE, [version], options), toSize);

/** `null` until someone has asked for it. */
export async function storedBundle(
  ctx: Context,
  version: PackageVersion,
  options = WHOLE_PACKAGE,
): Promise<Lookup<BundleSize> | null> {
  const stored = await storedAnalysis(ctx, BUNDLE, [version], options);
  return stored && mapLookup(stored, toSize);
}
