// The commit and workflow that a version's provenance names.
import type { Provenance } from "../../model/checks/provenance.ts";
import type { Lookup } from "../../model/lookup.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import { defineResource, load } from "../resources/resource.ts";
import type { PackageVersion } from "./record.ts";

const PROVENANCE = defineResource<PackageVersion, Provenance>({
  kind: jsonKind("provenance"),
  upstream: "registry",
  subject: ({ record }) => record.name,
  part: ({ manifest }) => manifest.version,
  maxAgeMs: (ctx, provenance) => (provenance ? Number.POSITIVE_INFINITY : slowRefreshMs(ctx)),
  fetch: ({ upstreams, urgency }, { record, manifest }) =>
    upstreams.provenance(record.name, manifest.version, urgency),
});

export async function loadProvenance(ctx: Context, version: PackageVersion): Promise<Lookup<Provenance>> {
  if (!version.manifest.provenance)
    return { status: "missing", cause: "The registry lists no provenance for this version." };
  const lookup = await load(ctx, PROVENANCE, version);
  return lookup.status === "missing"
    ? {
        status: "missing",
        cause: "The registry lists provenance, but serves no attestation that can be read.",
      }
    : lookup;
}
