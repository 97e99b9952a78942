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
import { blankEntry, withRecord } from "../../model/search/index-entry.ts";
import { formatDate } from "../../model/text/format.ts";
import { type Address, documentRow, jsonKind, packedRow } from "../../store/documents/documents.ts";
import type { PackageWrite } from "../../store/search-index/packages.ts";
import type { Packument } from "../../upstream/registry/packument.ts";
import { type Context, withFreshAnswers } from "../context.ts";
import { singleFlight, writeBestEffort } from "../resources/background.ts";
import { attempt } from "../resources/failures.ts";
import { load, negativeCacheTtlMs, type Resource } from "../resources/resource.ts";

const RECORD = jsonKind<PackageRecord | null>("record");
const RELEASES = jsonKind<Release[]>("releases");
const MANIFEST_CHUNKS = jsonKind<Manifest[]>("manifests");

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
  const documents = [{ ...documentRow({ kind: RECORD, subject: name }, record, at), etag }];
  if (packument) {
    documents.push(
      packedRow({ kind: RELEASES, subject: name }, packument.releases, at),
      ...packument.manifestChunks.map((chunk, index) =>
        packedRow({ kind: MANIFEST_CHUNKS, subject: name, key: `${index}` }, chunk, at),
      ),
    );
  }
  return ctx.store.packages.save({
    name,
    entry: (old) => live && withRecord(old ?? blankEntry(name), live, at),
    relations: live ? relationsOf(live) : [],
    outdatedKinds: [RELEASES.name, MANIFEST_CHUNKS.name],
    documents,
  });
}

function recordResource(
  name: PackageName,
  maxAgeMs: (record: PackageRecord | null) => number,
): Resource<PackageRecord> {
  const address = { kind: RECORD, subject: name };
  return {
    address,
    maxAgeMs,
    async refresh(ctx, old) {
      const reply = await ctx.upstreams.packuments.fetch(name, old?.etag ?? null, ctx.urgency);
      if (reply.status === "unchanged") {
        await writeBestEffort(ctx, ctx.store.documents.touch(address, ctx.now()));
        return old?.value ?? null;
      }
      const { packument = null, etag = null } = reply.status === "found" ? reply : {};
      await writeBestEffort(ctx, save(ctx, name, packument, etag));
      return packument?.record ?? null;
    },
  };
}

/** `maxAgeMs` overrides the usual refresh time. */
export async function loadPackage(
  ctx: Context,
  name: PackageName,
  maxAgeMs = ctx.settings.refreshMs,
): Promise<Lookup<LivePackage>> {
  const lookup = await load(
    ctx,
    recordResource(name, (record) => (record ? maxAgeMs : negativeCacheTtlMs(ctx))),
  );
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
  const record = (await ctx.store.documents.get({ kind: RECORD, subject: name }))?.value;
  return record?.state === "live" ? record : null;
}

/** Parts are written with their record. One is absent only if that write failed, and then the registry is asked. */
async function loadPart<T>(
  ctx: Context,
  address: Address<T>,
  pick: (packument: Packument) => Uint8Array | undefined,
): Promise<Lookup<T>> {
  const stored = await ctx.store.documents.get(address);
  if (stored) return found(stored.value, stored.fetchedAt);
  const name = address.subject as PackageName;
  const key = `packument ${name}`;
  const reply = await singleFlight(ctx, key, (inner) =>
    attempt(inner, key, () => inner.upstreams.packuments.fetch(name, null, inner.urgency)),
  );
  if (reply.status === "unavailable") return reply;
  const bytes = reply.status === "found" ? pick(reply.packument) : undefined;
  return bytes ? found(address.kind.unpack(bytes), ctx.now()) : { status: "missing" };
}

/** Highest first. */
export const loadReleases = (ctx: Context, { name }: LivePackage): Promise<Lookup<Release[]>> =>
  loadPart(ctx, { kind: RELEASES, subject: name }, (packument) => packument.releases);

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
    { kind: MANIFEST_CHUNKS, subject: name, key: `${index}` },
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
    lookup.status === "missing" && recordAt !== undefined && ctx.now() - recordAt >= negativeCacheTtlMs(ctx);
  return mayBeNew && !ctx.loaded ? resolve(withFreshAnswers(ctx), spec, negativeCacheTtlMs(ctx)) : lookup;
}
