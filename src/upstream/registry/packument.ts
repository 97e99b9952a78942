// A packument, cut down to what pages need.

import { personOf, readManifest } from "../../formats/manifest/manifest.ts";
import { distinct, type Fields, fieldsOf, instantOf, isFields, listOf, textOf } from "../../model/loose.ts";
import { type PackageName, toAccountName } from "../../model/package/names.ts";
import {
  type LivePackage,
  MANIFEST_CHUNK_SIZE,
  type Manifest,
  type PackageRecord,
  type Release,
  type Tags,
} from "../../model/package/package.ts";
import { isLower, isPrerelease, majorOf, sortByVersion } from "../../model/package/versions.ts";
import { inBatches } from "../../model/paging.ts";
import { type Packed, packJson } from "../../runtime/packed-json.ts";

export interface Packument {
  /** `null` when it lists no version, and does not say that they were unpublished. */
  record: PackageRecord | null;
  /** Highest first. */
  releases: Packed<Release[]>;
  manifestChunks: Packed<Manifest[]>[];
}

// The registry hoists these from the latest version, and some old versions have them only there.
const HOISTED = ["description", "license", "keywords", "repository", "homepage", "bugs", "author"];
// How many later backports may lie between a release and the one that it followed.
const BACKPORTS_SKIPPED = 100;

function tagsOf(raw: Fields, versions: Fields): Tags {
  return Object.entries(fieldsOf(raw["dist-tags"])).flatMap(([tag, version]): Tags => {
    const known = typeof version === "string" && Object.hasOwn(versions, version);
    return known ? [[textOf(tag) ?? "", version]] : [];
  });
}

/** Marks each release that has no provenance although a stable release that led up to it had. */
function markLostProvenance(highestFirst: readonly Manifest[]): void {
  if (!highestFirst.some(({ provenance }) => provenance)) return;
  const stable: Manifest[] = [];
  for (const manifest of highestFirst.toReversed()) {
    const wentBefore = ({ published }: Manifest): boolean =>
      !published || !manifest.published || published <= manifest.published;
    const previous = manifest.provenance ? undefined : stable.slice(-BACKPORTS_SKIPPED).findLast(wentBefore);
    if (previous)
      manifest.provenanceLostSince = previous.provenance ? previous.version : previous.provenanceLostSince;
    if (!isPrerelease(manifest.version)) stable.push(manifest);
  }
}

/** A mirror may hold only some versions. Without the tagged one, the nearest stable release below it stands in. */
function latestOf(highestFirst: readonly string[], tagged: unknown): string | undefined {
  const tag = textOf(tagged) ?? "";
  if (highestFirst.includes(tag)) return tag;
  const stable = highestFirst.filter((version) => !isPrerelease(version));
  return stable.find((version) => isLower(version, tag)) ?? stable[0] ?? highestFirst[0];
}

function toRelease(manifest: Manifest): Release {
  const { version, published, deprecated, unpackedSize, provenance, publisher, trustedPublisher } = manifest;
  const { engines, licenses, format, installScripts } = manifest;
  const release = { version, published, deprecated, unpackedSize, provenance, publisher, trustedPublisher };
  return { ...release, engines, ...(!manifest.installFieldsOnly && { licenses, format, installScripts }) };
}

function liveRecord(raw: Fields, name: PackageName, latest: Manifest, versions: Fields): LivePackage {
  const maintainers = listOf(raw.maintainers ?? fieldsOf(versions[latest.version]).maintainers);
  const latestMajor = majorOf(latest.version) ?? 0;
  const numbers = Object.keys(versions);
  const stable = isPrerelease(latest.version) ? numbers.filter((version) => !isPrerelease(version)) : [];
  const [highest] = sortByVersion(stable.map((version) => ({ version })));
  return {
    state: "live",
    name,
    latest,
    created: instantOf(fieldsOf(raw.time).created),
    maintainers: distinct(maintainers.map((person) => toAccountName(personOf(person) ?? ""))),
    tags: [["latest", latest.version], ...tagsOf(raw, versions).filter(([tag]) => tag !== "latest")],
    versionCount: numbers.length,
    ...(highest && { highestStable: highest.version }),
    hasOlderMajor: numbers.some(
      (version) => (majorOf(version) ?? latestMajor) < latestMajor && !isPrerelease(version),
    ),
  };
}

function emptyRecord({ unpublished }: Fields, name: PackageName): PackageRecord | null {
  if (!unpublished) return null;
  return { state: "unpublished", name, unpublished: instantOf(fieldsOf(unpublished).time ?? unpublished) };
}

/** `null` when the JSON is not a packument. */
export function readPackument(raw: unknown, name: PackageName): Packument | null {
  if (!isFields(raw) || !(isFields(raw.versions) || isFields(raw.time))) return null;
  const time = fieldsOf(raw.time);
  const listed = Object.entries(fieldsOf(raw.versions));
  const usable = listed.filter(([version, value]) => isFields(value) && textOf(version) === version);
  if (usable.length === 0 && listed.length > 0) return null;
  const versions = Object.fromEntries(usable);
  const ordered = sortByVersion(usable.map(([version]) => ({ version }))).map(({ version }) => version);
  const latestVersion = latestOf(ordered, fieldsOf(raw["dist-tags"]).latest);
  const hoisted = Object.fromEntries(HOISTED.map((key) => [key, raw[key]]));
  const manifests = ordered.map((version) => {
    const fields = { ...(version === latestVersion && hoisted), ...fieldsOf(versions[version]), name };
    return readManifest(fields, version, instantOf(time[version]));
  });
  markLostProvenance(manifests);
  const latest = manifests.find(({ version }) => version === latestVersion);
  return {
    record: latest ? liveRecord(raw, name, latest, versions) : emptyRecord(time, name),
    releases: packJson(manifests.map(toRelease)),
    // A lone version is the record's own manifest.
    manifestChunks:
      manifests.length > 1 ? inBatches(manifests, MANIFEST_CHUNK_SIZE).map((chunk) => packJson(chunk)) : [],
  };
}
