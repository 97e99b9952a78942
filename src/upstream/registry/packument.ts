// A packument, cut down to what pages need.
import { type PackageName, toAccountName } from "../../model/names.ts";
import {
  type Manifest,
  type PackageRecord,
  type Release,
  SHELF_SIZE,
  type Tags,
} from "../../model/package.ts";
import { inBatches } from "../../model/paging.ts";
import { isPrerelease, majorOf, sortByVersion, taggedVersion } from "../../model/versions.ts";
import { type Packed, packJson } from "../../runtime/packed-json.ts";
import { distinct, type Fields, fieldsOf, instantOf, isFields, listOf, textOf } from "../loose.ts";
import { personOf, readManifest } from "./manifest.ts";

export interface Packument {
  record: PackageRecord;
  /** Highest first. */
  releases: Packed<Release[]>;
  shelves: Packed<Manifest[]>[];
}

// The registry hoists these from the latest version, and some old versions have them only there.
const HOISTED = ["description", "license", "keywords", "repository", "homepage", "bugs", "author"];

function tagsOf(raw: Fields, versions: Fields): Tags {
  return Object.entries(fieldsOf(raw["dist-tags"])).flatMap(([tag, version]): Tags => {
    const known = typeof version === "string" && Object.hasOwn(versions, version);
    return known ? [[textOf(tag) ?? "", version]] : [];
  });
}

/** Marks each release that has no provenance although the stable release below it had. */
function markLostProvenance(highestFirst: readonly Manifest[]): void {
  let below: Manifest | undefined;
  for (const manifest of highestFirst.toReversed()) {
    const wentBefore = !below?.published || !manifest.published || below.published <= manifest.published;
    if (below?.provenance && !manifest.provenance && wentBefore) manifest.provenanceLostSince = below.version;
    if (!isPrerelease(manifest.version)) below = manifest;
  }
}

const toRelease = ({ version, published, deprecated, unpackedSize, provenance }: Manifest): Release => ({
  version,
  published,
  deprecated,
  unpackedSize,
  provenance,
});

/** `null` when the JSON is not a packument. */
export function readPackument(raw: unknown, name: PackageName): Packument | null {
  if (!isFields(raw) || !(isFields(raw.versions) || isFields(raw.time))) return null;
  const time = fieldsOf(raw.time);
  const versions = Object.fromEntries(
    Object.entries(fieldsOf(raw.versions)).filter(
      ([version, value]) => isFields(value) && textOf(version) === version,
    ),
  );
  const tags = tagsOf(raw, versions);
  const ordered = sortByVersion(Object.keys(versions).map((version) => ({ version }))).map(
    ({ version }) => version,
  );
  const latestVersion =
    taggedVersion(tags, "latest") ?? ordered.find((version) => !isPrerelease(version)) ?? ordered[0];
  const hoisted = Object.fromEntries(HOISTED.map((key) => [key, raw[key]]));
  const manifests = ordered.map((version) => {
    const own = fieldsOf(versions[version]);
    const fields = version === latestVersion ? { name, ...hoisted, ...own } : own;
    return readManifest(fields, version, instantOf(time[version]));
  });
  markLostProvenance(manifests);
  const releases = packJson(manifests.map(toRelease));
  const latest = manifests.find(({ version }) => version === latestVersion);
  if (!latest) {
    const unpublished = instantOf(fieldsOf(time.unpublished).time);
    return { record: { state: "unpublished", name, unpublished }, releases, shelves: [] };
  }
  const maintainers = listOf(raw.maintainers ?? fieldsOf(versions[latest.version]).maintainers);
  const latestMajor = majorOf(latest.version) ?? 0;
  const record: PackageRecord = {
    state: "live",
    name,
    latest,
    created: instantOf(time.created),
    maintainers: distinct(maintainers.map((person) => toAccountName(personOf(person) ?? ""))),
    tags: [["latest", latest.version], ...tags.filter(([tag]) => tag !== "latest")],
    versionCount: manifests.length,
    hasOlderMajor: ordered.some(
      (version) => (majorOf(version) ?? latestMajor) < latestMajor && !isPrerelease(version),
    ),
  };
  // A lone version is the record's own manifest.
  const shelves =
    manifests.length > 1 ? inBatches(manifests, SHELF_SIZE).map((shelf) => packJson(shelf)) : [];
  return { record, releases, shelves };
}
