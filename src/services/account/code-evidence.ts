// Gathers what the files of the latest release say: whether it loads, and whether it broke the one before.
import type { CodeEvidence, PackagingFault, RegistryEvidence } from "../../model/attention/evidence.ts";
import { brokenPackaging } from "../../model/checks/packaging.ts";
import { DAY_MS } from "../../model/day.ts";
import { foundValue } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import type { Stored } from "../../store/documents/documents.ts";
import { ageOf, type Context } from "../context.ts";
import { loadPackaging } from "../package/checks.ts";
import { loadApiComparison } from "../package/exports.ts";
import { loadVersion, type PackageVersion } from "../package/record.ts";
import { readManyStored, writeStored } from "../resources/stored.ts";
import { CODE_EVIDENCE, REGISTRY_EVIDENCE, storedValues } from "./evidence.ts";

const MOST_BREAKS = 20;
// A package that fails must not take every refresh's allowance.
const RETRY_MS = { unread: DAY_MS / 24, pastALimit: 7 * DAY_MS };

async function packagingOf(ctx: Context, version: PackageVersion): Promise<CodeEvidence["packaging"]> {
  const report = foundValue(await loadPackaging(ctx, version));
  if (!report) return undefined;
  const faults = brokenPackaging(report).map(
    ({ code, file, breaks, text, fix }): PackagingFault => ({
      id: `${code}:${encodeURIComponent(file ?? "")}`,
      affects: breaks === "loading" ? "load" : "types",
      text,
      fix,
    }),
  );
  const value = [...new Map(faults.map((fault) => [fault.id, fault])).values()];
  return { value, coverage: report.incomplete ? "partial" : "complete" };
}

async function breaksOf(ctx: Context, to: PackageVersion, previous: string): Promise<CodeEvidence["breaks"]> {
  const from = foundValue(await loadVersion(ctx, { name: to.record.name, wanted: previous }));
  const comparison = from && foundValue(await loadApiComparison(ctx, from, to));
  if (!comparison) return undefined;
  const { changes, sources, incomplete } = comparison;
  const value = changes
    .filter(({ level }) => level === "breaking")
    .slice(0, MOST_BREAKS)
    .map(({ entry, symbol, text }) => ({ id: `${entry}:${symbol ?? ""}`.replaceAll(",", "%2C"), text }));
  return { value, coverage: sources.from && sources.to && !incomplete ? "complete" : "partial" };
}

function isDue(ctx: Context, registry: RegistryEvidence, stored: Stored<CodeEvidence> | undefined): boolean {
  if (!registry.version || registry.setAside) return false;
  if (stored?.value.version !== registry.version) return true;
  const { packaging, breaks } = stored.value;
  const signals = registry.compatibleWith ? [packaging, breaks] : [packaging];
  const age = ageOf(ctx, stored.fetchedAt);
  return signals.some((signal) =>
    signal ? signal.coverage !== "complete" && age >= RETRY_MS.pastALimit : age >= RETRY_MS.unread,
  );
}

/** Reads at most `most` packages, in the order given and one at a time. The next refresh goes on from there. */
export async function gatherCodeEvidence(
  ctx: Context,
  names: readonly PackageName[],
  most: number,
): Promise<void> {
  if (most === 0) return;
  const [registry, stored] = await Promise.all([
    storedValues(ctx, REGISTRY_EVIDENCE, names),
    readManyStored(ctx, CODE_EVIDENCE, names),
  ]);
  const due = [...registry].filter(([name, evidence]) => isDue(ctx, evidence, stored.get(name)));
  for (const [name, { version: wanted, compatibleWith }] of due.slice(0, most)) {
    const version = foundValue(await loadVersion(ctx, { name, wanted }));
    if (!version) continue;
    const packaging = await packagingOf(ctx, version);
    const breaks = compatibleWith ? await breaksOf(ctx, version, compatibleWith) : undefined;
    if (ctx.stopping.aborted) return;
    await writeStored(ctx, CODE_EVIDENCE, [[name, { version: version.manifest.version, packaging, breaks }]]);
  }
}
