// Release notes for the versions between two: from the changelog, else GitHub, and any migration guide.
import { createHash } from "node:crypto";
import { causeOf, type Lookup } from "../../model/lookup.ts";
import { isLower, sortByVersion } from "../../model/package/versions.ts";
import { changelogSections } from "../../model/review/changelog.ts";
import {
  isBetween,
  isGuide,
  pickGuides,
  type ReleaseNote,
  type ReleaseNotes,
  versionsBetween,
} from "../../model/review/release-notes.ts";
import { plural } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import { decodeText } from "../../readme/decode.ts";
import { pickChangelog } from "../../readme/find.ts";
import { MAX_README_BYTES } from "../../readme/renderer.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import { loadReleases, type PackageVersion } from "../package/record.ts";
import { readTarballFiles, tarballId } from "../package/tarball.ts";
import { defineResource, load } from "../resources/resource.ts";
import { loadGithubReleases } from "./github-releases.ts";
import { renderNote, renderRelease } from "./note-html.ts";
import type { VersionPair } from "./pair.ts";

const MOST_VERSIONS = 100;
const MOST_GUIDES = 5;
const MOST_KEPT_BYTES = 16_000_000;

interface Span {
  /** The higher of the two, whose tarball tells of both. */
  newer: PackageVersion;
  older: string;
  /** Every version of the package. */
  versions: string[];
}

/** A note that is found, and not yet rendered. */
type Draft = Omit<ReleaseNote, "html"> & { render(): Promise<string> };

async function draftsInTarball(
  ctx: Context,
  { newer, older, versions }: Span,
): Promise<{ drafts: Draft[]; lack: string }> {
  let keptBytes = 0;
  const tarball = await readTarballFiles(ctx, newer, (path, size) => {
    if (size > MAX_README_BYTES || !(isGuide(path) || pickChangelog([path]))) return false;
    keptBytes += size;
    return keptBytes <= MOST_KEPT_BYTES;
  });
  if (tarball.status === "refused") return { drafts: [], lack: tarball.reason };
  const { version: target } = newer.manifest;
  const guides = pickGuides([...tarball.kept.keys()], older, target).slice(0, MOST_GUIDES);
  const drafts = guides.map((path, index): Draft => {
    const render = (): Promise<string> =>
      renderNote(ctx, newer, `guide-${index}`, path, tarball.kept.get(path) as Uint8Array);
    return { version: target, source: "guide", path, url: null, render };
  });
  const path = pickChangelog(tarball.files.map((file) => file.path));
  const bytes = path && tarball.kept.get(path);
  if (!bytes) return { drafts, lack: path ? `${path} is over the limit of 2 MB.` : "It ships no changelog." };
  const released = new Set(versions);
  const sections = changelogSections(
    decodeText(bytes),
    (version) => isBetween(version, older, target),
    (version) => released.has(version),
  );
  for (const { version, text } of sections) {
    const render = (): Promise<string> => renderNote(ctx, newer, version, path, Buffer.from(text));
    drafts.push({ version, source: "changelog", path, url: null, render });
  }
  return { drafts, lack: "" };
}

async function draftsOnGithub(
  ctx: Context,
  { newer, older }: Span,
  wanted: readonly string[],
): Promise<{ drafts: Draft[]; lack: string }> {
  if (wanted.length === 0) return { drafts: [], lack: "" };
  const releases = await loadGithubReleases(
    ctx,
    newer,
    (known) => known.has(older) || wanted.every((version) => known.has(version)),
  );
  if (releases.status !== "found") return { drafts: [], lack: causeOf(releases) };
  const drafts = wanted.flatMap((version): Draft | [] => {
    const release = releases.value.get(version);
    if (!release?.body) return [];
    const url = `${newer.manifest.repository?.root}/releases/tag/${encodeURIComponent(release.tag)}`;
    return {
      version,
      source: "github",
      path: null,
      url,
      render: () => renderRelease(ctx, newer, version, release),
    };
  });
  return { drafts, lack: "" };
}

async function gather(ctx: Context, span: Span): Promise<ReleaseNotes> {
  const between = versionsBetween(span.versions, span.older, span.newer.manifest.version);
  const lacking = (drafts: readonly Draft[]): string[] => {
    const covered = new Set(drafts.filter(({ source }) => source !== "guide").map(({ version }) => version));
    return between.filter((version) => !covered.has(version));
  };
  const shipped = await draftsInTarball(ctx, span);
  const hosted = await draftsOnGithub(ctx, span, lacking(shipped.drafts));
  const all = [...shipped.drafts, ...hosted.drafts];
  const byVersion = sortByVersion(all.filter(({ source }) => source !== "guide"));
  // Of too many, the first release of a major matters most.
  const kept = new Set([...byVersion.filter(({ version }) => version.endsWith(".0.0")), ...byVersion]);
  const shown = sortByVersion([...kept].slice(0, MOST_VERSIONS));
  const notes: ReleaseNote[] = [];
  for (const { render, ...note } of [...all.filter(({ source }) => source === "guide"), ...shown])
    notes.push({ ...note, html: await render() });
  const missing = lacking(all);
  const unchecked = [
    missing.length > 0 &&
      [`No release notes were found for ${listInWords(missing)}.`, shipped.lack, hosted.lack]
        .filter(Boolean)
        .join(" "),
    shown.length < kept.size &&
      `The notes of ${plural(kept.size - shown.length, "version")} are left out: the limit is ${MOST_VERSIONS}.`,
  ];
  return { notes, unchecked: unchecked.filter((gap) => gap !== false) };
}

const NOTES = defineResource<Span, ReleaseNotes>({
  kind: jsonKind("release-notes"),
  upstream: "registry",
  subject: ({ newer }) => newer.record.name,
  part: ({ newer, older, versions }) =>
    createHash("sha256")
      .update(
        JSON.stringify([tarballId(newer), older, versionsBetween(versions, older, newer.manifest.version)]),
      )
      .digest("base64url"),
  // Authors write and mend their notes on GitHub after they publish.
  maxAgeMs: (ctx, stored) =>
    stored?.unchecked.length || stored?.notes.some(({ source }) => source === "github")
      ? slowRefreshMs(ctx)
      : Number.POSITIVE_INFINITY,
  fetch: gather,
});

export async function loadReleaseNotes(
  ctx: Context,
  { from, to }: VersionPair,
): Promise<Lookup<ReleaseNotes>> {
  const releases = await loadReleases(ctx, to.record);
  if (releases.status !== "found") return releases;
  const [older, newer] = isLower(to.manifest.version, from.manifest.version) ? [to, from] : [from, to];
  const versions = releases.value.map(({ version }) => version);
  return load(ctx, NOTES, { newer, older: older.manifest.version, versions });
}
