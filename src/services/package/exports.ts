// A version's API reference, and how two versions' APIs differ.
import type { ComparisonOptions } from "../../analysis/exports/compare/compare-apis.ts";
import type { ExportsOptions } from "../../analysis/exports/read-exports.ts";
import { CHECKER_TASK } from "../../analysis/exports/task.ts";
import type { Analysed } from "../../model/analysed.ts";
import { foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import type { ApiReference } from "../../model/package/exports.ts";
import { typesPackageOf } from "../../model/package/names.ts";
import { lineOf } from "../../model/package/versions.ts";
import type { ApiComparison } from "../../model/review/api-changes.ts";
import type { Context } from "../context.ts";
import { defineAnalysis, loadAnalysis, storedAnalysis } from "../resources/analysis.ts";
import { loadVersion, type PackageVersion } from "./record.ts";
import { loadTypes } from "./types.ts";

const REFERENCE = defineAnalysis<ExportsOptions, ApiReference>({
  kind: "exports",
  label: "Reading the declarations",
  task: CHECKER_TASK,
});

const COMPARISON = defineAnalysis<ComparisonOptions, ApiComparison>({
  kind: "api-comparison",
  label: "Comparing the declarations",
  task: { ...CHECKER_TASK, timeoutMs: 180_000 },
  isCutShort: ({ incomplete }) => incomplete === true,
});

/** DefinitelyTyped follows a package's major and minor version. Failing that, the nearest below it, or the latest. */
async function typesVersionOf(ctx: Context, version: PackageVersion): Promise<string | null> {
  const name = typesPackageOf(version.record.name);
  if (!name || (await loadTypes(ctx, version)) !== "definitely-typed") return null;
  const { latest } = foundValue(await loadVersion(ctx, { name, wanted: null }))?.record ?? {};
  const wanted = `<=${lineOf(version.manifest.version, "minor")}`;
  return (foundValue(await loadVersion(ctx, { name, wanted }))?.manifest ?? latest)?.version ?? null;
}

const referenceOptions = async (ctx: Context, version: PackageVersion): Promise<ExportsOptions> => ({
  typesVersion: await typesVersionOf(ctx, version),
});

export const loadExports = async (
  ctx: Context,
  version: PackageVersion,
): Promise<Lookup<Analysed<ApiReference>>> =>
  loadAnalysis(ctx, REFERENCE, [version], await referenceOptions(ctx, version));

/** `null` unless it has been read. */
export const storedExports = async (
  ctx: Context,
  version: PackageVersion,
): Promise<Lookup<Analysed<ApiReference>> | null> =>
  storedAnalysis(ctx, REFERENCE, [version], await referenceOptions(ctx, version));

const comparisonOptions = async (
  ctx: Context,
  from: PackageVersion,
  to: PackageVersion,
): Promise<ComparisonOptions> => ({
  typesVersions: await Promise.all([typesVersionOf(ctx, from), typesVersionOf(ctx, to)]),
});

const orUnchecked = (analysed: Analysed<ApiComparison>): ApiComparison =>
  analysed.status === "done"
    ? analysed.result
    : {
        sources: { from: null, to: null },
        changes: [],
        incomplete: true,
        unchecked: [`The exports were not compared. ${analysed.reason}`],
      };

/** Past a limit, it has no changes and no sources, and `unchecked` says why. */
export async function loadApiComparison(
  ctx: Context,
  from: PackageVersion,
  to: PackageVersion,
): Promise<Lookup<ApiComparison>> {
  return mapLookup(
    await loadAnalysis(ctx, COMPARISON, [from, to], await comparisonOptions(ctx, from, to)),
    orUnchecked,
  );
}
