// A version's facts as its tarball gives them. Only the few files that decide them are held in memory.
import type { Analysed } from "../../model/analysed.ts";
import { DAY_MS } from "../../model/day.ts";
import { foundValue, type Lookup } from "../../model/lookup.ts";
import { type FileFacts, withFileFacts } from "../../model/package/file-facts.ts";
import type { Manifest } from "../../model/package/package.ts";
import { lazy } from "../../runtime/lazy.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";
import { defineResource, load } from "../resources/resource.ts";
import type { PackageVersion } from "./record.ts";
import { readTarballFiles, tarballId } from "./tarball.ts";

const loadReader = lazy(() => import("../../analysis/facts/from-tarball.ts"));

const FILE_FACTS = defineResource<PackageVersion, Analysed<FileFacts>>({
  kind: jsonKind("file-facts"),
  upstream: "registry",
  subject: ({ record }) => record.name,
  part: tarballId,
  maxAgeMs: (_ctx, facts) => (facts?.status === "done" ? Number.POSITIVE_INFINITY : DAY_MS),
  async fetch(ctx, version) {
    const { factsFromTarball } = await loadReader();
    return factsFromTarball(version.manifest.version, (keep) => readTarballFiles(ctx, version, keep));
  },
});

/** `off` when the tarball is past a limit. */
export async function loadFileFacts(ctx: Context, version: PackageVersion): Promise<Lookup<FileFacts>> {
  const lookup = await load(ctx, FILE_FACTS, version);
  if (lookup.status !== "found") return lookup;
  const { value } = lookup;
  return value.status === "done"
    ? { ...lookup, value: value.result }
    : { status: "off", cause: value.reason };
}

/** The registry's claims stand where the files could not be read. */
export function corrected(manifest: Manifest, files: Lookup<FileFacts>): Manifest {
  const facts = foundValue(files);
  return facts ? withFileFacts(manifest, facts) : manifest;
}
