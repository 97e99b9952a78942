// A package's record, its releases, and the manifest of any version.

import { found, type Lookup, mapLookup, type NotFound } from "../../model/lookup.ts";
import { parseDependency } from "../../model/package/dependency.ts";
import type { PackageName, PackageSpec } from "../../model/package/names.ts";
import {
  type LivePackage,
  MANIFEST_CHUNK_SIZE,
  type Manifest,
  type PackageRecord,
  type Release,
} from "../../model/package/package.ts";
import { pickRelease, satisfies } from "../../model/package/versions.ts";
import { blankEntry, withoutRecord, withRecord } from "../../model/search/index-entry.ts";
import { formatDate } from "../../model/text/format.ts";
import { documentRow, jsonKind, packedRow } from "../../store/documents/documents.ts";
import type { PackageWrite } from "../../store/search-index/packages.ts";
import type { Packument } from "../../upstream/registry/packument.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { ageOf, type Context, withFreshAnswers } from "../context.ts";
import { singleFlight, writeBestEffort } from "../resources/background.ts";
import { attempt } from "../resources/failures.ts";
import { defineResource, load, negativeCacheTtlMs } from "../resources/resource.ts";
import { addressOf, type DocumentType, readStored, touchStored } from "../resources/stored.ts";

// Shape 1 lacks publishers and more. It is shown until the registry has been asked again.
const RECORD_KIND = jsonKind<PackageRecord | null>("record", { shape: 2, upgrade: (old) => old });

interface PartKey {
  name: PackageName;
  chunk?: number;
}

const definePart = <T>(kind: string): DocumentType<PartKey, T> => ({
  kind: jsonKind(kind),
  subject: ({ name }) => name,
  part: ({ chunk }) => `${chunk ?? ""}`,
});

const RELEASES = definePart<Release[]>("releases");
const MANIFEST_CHUNKS = definePart<Manifest[]>("manifests");

export interface PackageVersion {
  record: LivePackage;
  manifest: Manifest;
}

function relationsOf({ latest, maintainers }: LivePackage): PackageWrite["relations"] {
  const { prod, optional, peer } = latest.dependencies;
  const targets = [...prod, ...optional, ...peer].flatMap((pair) => parseDependency(...pair).package ?? []);
  return [
    ...targets.map((target) => ({ kind: "dependency" as const, target })),
    ...maintainers.map((target) => ({ kind: "maintainer" as const, target })),
  ];
}

function save(
  ctx: Context,
  name: PackageName,
  packument: Packument | null,
  etag: string | null,
): Promise<void> {
  const at = ctx.now();
  const record = packument?.record ?? null;
  const live = record?.state === "live" ? record : null;
  const documents = [{ ...documentRow({ kind: RECORD_KIND, subject: name }, record, at), etag }];
  if (packument) {
    documents.push(
      packedRow(addressOf(RELEASES, { name }), packument.releases, at),
      ...packument.manifestChunks.map((chunk, index) =>
        packedRow(addressOf(MANIFEST_CHUNKS, { name, chunk: index }), chunk, at),
      ),
    );
  }
  return ctx.store.packages.save({
    name,
    exists: live !== null,
    entry: (old) => (live ? withRecord(old ?? blankEntry(name), live, at) : old && withoutRecord(old)),
    relations: live ? relationsOf(live) : [],
    outdatedKinds: [RELEASES.kind.name, MANIFEST_CHUNKS.kind.name],
    documents,
  });
}

const RECORD = defineResource<{ name: PackageName; maxAgeMs?: number }, PackageRecord>({
  kind: RECORD_KIND,
  upstream: "registry",
  subject: ({ name }) => name,
  maxAgeMs: (ctx, record, { maxAgeMs = ctx.settings.refreshMs }) =>
    record ? maxAgeMs : negativeCacheTtlMs(ctx),
  storesItself: true,
  async fetch(ctx, { name }, old): Promise<PackageRecord | null> {
    const reply = await ctx.upstreams.packuments.fetch(name, old?.etag ?? null, ctx.urgency);
    if (reply.status === "unchanged") {
      await touchStored(ctx, RECORD, { name });
      return old?.value ?? null;
    }
    if (reply.status === "missing" && reply.isWebPage && old?.value)
      throw new UpstreamError(
        "bad-reply",
        "The registry's address answered with a web page (404), as a proxy may.",
      );
    const { packument = null, etag = null } = reply.status === "found" ? reply : {};
    await writeBestEffort(ctx, save(ctx, name, packument, etag));
    return packument?.record ?? null;
  },
});

/** `maxAgeMs` overrides the usual refresh time. */
export async function loadPackage(
  ctx: Context,
  name: PackageName,
  maxAgeMs = ctx.settings.refreshMs,
): Promise<Lookup<LivePackage>> {
  const lookup = await load(ctx, RECORD, { name, maxAgeMs });
  if (lookup.status === "missing")
    return { status: "missing", cause: `The registry has no package named ${name}.` };
  if (lookup.status !== "found") return lookup;
  const record = lookup.value;
  if (record.state === "live") return { ...lookup, value: record };
  const when = record.unpublished ? ` on ${formatDate(record.unpublished)}` : "";
  return {
    status: "missing",
    unpublished: true,
    cause: `${name} was unpublished${when}. It can no longer be installed.`,
  };
}

/** The record if the store has it, without asking anyone. */
export async function storedPackage(ctx: Context, name: PackageName): Promise<LivePackage | null> {
  const record = (await readStored(ctx, RECORD, { name }))?.value;
  return record?.state === "live" ? record : null;
}

/** Parts are written with their record. One is absent only if that write failed, and then the registry is asked. */
async function loadPart<T>(
  ctx: Context,
  part: DocumentType<PartKey, T>,
  partKey: PartKey,
  pick: (packument: Packument) => Uint8Array | undefined,
): Promise<Lookup<T>> {
  const stored = await readStored(ctx, part, partKey);
  if (stored) return found(stored.value, stored.fetchedAt);
  const { name } = partKey;
  const key = `packument ${name}`;
  const reply = await singleFlight(ctx, key, (inner) =>
    attempt(inner, key, () => inner.upstreams.packuments.fetch(name, null, inner.urgency)),
  );
  if (reply.status === "unavailable") return reply;
  const bytes = reply.status === "found" ? pick(reply.packument) : undefined;
  return bytes ? found(part.kind.unpack(bytes), ctx.now()) : { status: "missing" };
}

/** Highest first. */
export const loadReleases = (ctx: Context, { name }: LivePackage): Promise<Lookup<Release[]>> =>
  loadPart(ctx, RELEASES, { name }, (packument) => packument.releases);

async function pickManifest(
  ctx: Context,
  record: LivePackage,
  wanted: string | null,
  tries = 2,
): Promise<Lookup<Manifest>> {
  const { name, latest } = record;
  const absent: NotFound = {
    status: "missing",
    cause: `${name} has no version, tag or range that matches ${wanted}.`,
  };
  if (!wanted || wanted === "latest" || (!latest.deprecated && satisfies(latest.version, wanted)))
    return found(latest, 0);
  const releases = await loadReleases(ctx, record);
  if (releases.status !== "found") return releases;
  const release = pickRelease(releases.value, record.tags, wanted);
  if (!release) return absent;
  if (release.version === latest.version) return found(latest, 0);
  const index = Math.floor(releases.value.indexOf(release) / MANIFEST_CHUNK_SIZE);
  const chunk = await loadPart(
    ctx,
    MANIFEST_CHUNKS,
    { name, chunk: index },
    ({ manifestChunks }) => manifestChunks[index],
  );
  if (chunk.status !== "found") return chunk;
  const manifest = chunk.value.find(({ version }) => version === release.version);
  if (manifest) return found(manifest, 0);
  // A refresh between the two reads has moved it to another chunk.
  return tries > 1 ? pickManifest(ctx, record, wanted, tries - 1) : absent;
}

async function resolve(
  ctx: Context,
  { name, wanted }: PackageSpec,
  maxAgeMs?: number,
): Promise<Lookup<PackageVersion> & { recordAt?: number }> {
  const record = await loadPackage(ctx, name, maxAgeMs);
  if (record.status !== "found") return record;
  const manifest = await pickManifest(ctx, record.value, wanted);
  if (manifest.status === "found")
    return mapLookup(record, (value) => ({ record: value, manifest: manifest.value }));
  if (record.stale && record.refreshFailure && maxAgeMs !== undefined)
    return { status: "unavailable", cause: record.refreshFailure };
  return { ...manifest, recordAt: record.fetchedAt };
}

/** The version that a fresh install picks. */
export async function loadVersion(ctx: Context, spec: PackageSpec): Promise<Lookup<PackageVersion>> {
  const { recordAt, ...lookup } = await resolve(ctx, spec);
  // The version may be newer than the stored record.
  const mayBeNew =
    lookup.status === "missing" && recordAt !== undefined && ageOf(ctx, recordAt) >= negativeCacheTtlMs(ctx);
  return mayBeNew && !ctx.loaded ? resolve(withFreshAnswers(ctx), spec, negativeCacheTtlMs(ctx)) : lookup;
}
