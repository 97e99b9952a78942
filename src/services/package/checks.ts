// A version's capabilities and packaging. Past a limit, the result says that it is incomplete, and why.
import { CAPABILITIES_TASK } from "../../analysis/capabilities/task.ts";
import { PACKAGING_TASK } from "../../analysis/packaging/task.ts";
import type { Analysed } from "../../model/analysed.ts";
import type { CapabilityScan } from "../../model/checks/capabilities.ts";
import type { PackagingReport } from "../../model/checks/packaging.ts";
import { type Lookup, mapLookup } from "../../model/lookup.ts";
import type { Context } from "../context.ts";
import { defineAnalysis, loadAnalysis, storedAnalysis } from "../resources/analysis.ts";
import type { PackageVersion } from "./record.ts";

const CAPABILITIES = defineAnalysis<null, CapabilityScan>({
  kind: "capabilities",
  label: "Reading the code",
  task: CAPABILITIES_TASK,
});

const PACKAGING = defineAnalysis<null, PackagingReport>({
  kind: "packaging",
  label: "Checking the packaging",
  task: PACKAGING_TASK,
});

const toScan = (analysed: Analysed<CapabilityScan>): CapabilityScan =>
  analysed.status === "done"
    ? analysed.result
    : {
        capabilities: [],
        omitted: {},
        filesRead: 0,
        incomplete: true,
        unchecked: [`Capabilities were not checked. ${analysed.reason}`],
      };

const toReport = (analysed: Analysed<PackagingReport>): PackagingReport =>
  analysed.status === "done"
    ? analysed.result
    : {
        findings: [],
        typed: false,
        incomplete: true,
        unchecked: [`Packaging was not checked. ${analysed.reason}`],
      };

export const loadCapabilities = async (
  ctx: Context,
  version: PackageVersion,
): Promise<Lookup<CapabilityScan>> =>
  mapLookup(await loadAnalysis(ctx, CAPABILITIES, [version], null), toScan);

export const loadPackaging = async (
  ctx: Context,
  version: PackageVersion,
): Promise<Lookup<PackagingReport>> =>
  mapLookup(await loadAnalysis(ctx, PACKAGING, [version], null), toReport);

/** `null` until someone has asked for it. */
export async function storedCapabilities(
  ctx: Context,
  version: PackageVersion,
): Promise<Lookup<CapabilityScan> | null> {
  const stored = await storedAnalysis(ctx, CAPABILITIES, [version], null);
  return stored && mapLookup(stored, toScan);
}

/** `null` until someone has asked for it. */
export async function storedPackaging(
  ctx: Context,
  version: PackageVersion,
): Promise<Lookup<PackagingReport> | null> {
  const stored = await storedAnalysis(ctx, PACKAGING, [version], null);
  return stored && mapLookup(stored, toReport);
}
