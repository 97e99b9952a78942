// A version's changelog: the file in its tarball, or else its releases on GitHub as one document.
import { foundValue, type Lookup } from "../../model/lookup.ts";
import { isLower, sortByVersion } from "../../model/package/versions.ts";
import { escapeText } from "../../readme/escape.ts";
import type { Rendered } from "../../readme/renderer.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import { type FileView, loadChangelog } from "../package/contents.ts";
import type { PackageVersion } from "../package/record.ts";
import { defineResource, load } from "../resources/resource.ts";
import { loadGithubReleases } from "./github-releases.ts";
import { renderRelease } from "./note-html.ts";

const MOST_RELEASES = 30;

const RELEASES_DOCUMENT = defineResource<PackageVersion, Rendered>({
  kind: jsonKind("releases-document"),
  upstream: "github",
  subject: ({ record }) => record.name,
  part: ({ manifest }) => manifest.version,
  maxAgeMs: slowRefreshMs,
  async fetch(ctx, shown) {
    const isUpTo = (version: string): boolean => !isLower(shown.manifest.version, version);
    const lookup = await loadGithubReleases(ctx, shown, (known) => [...known.keys()].some(isUpTo));
    if (lookup.status === "unavailable") throw new UpstreamError("bad-reply", lookup.cause);
    const all = [...(foundValue(lookup) ?? [])].map(([version, release]) => ({ version, release }));
    const releases = sortByVersion(
      all.filter(({ version, release }) => release.body && isUpTo(version)),
    ).slice(0, MOST_RELEASES);
    if (releases.length === 0) return null;
    const idOf = (version: string): string => `user-content-v${version.replace(/[^\w.-]/g, "-")}`;
    let html = "<p>It ships no changelog, so these are its releases on GitHub.</p>";
    for (const { version, release } of releases)
      html += `<h2 id="${idOf(version)}" class="h1">${escapeText(version)}</h2>${await renderRelease(ctx, shown, version, release)}`;
    const headings = releases.map(({ version }) => ({ id: idOf(version), text: version, level: 2 }));
    return { status: "rendered", html, headings };
  },
});

/** `null` when there is neither. */
export async function loadChangelogOrReleases(
  ctx: Context,
  version: PackageVersion,
): Promise<Lookup<FileView | null>> {
  const shipped = await loadChangelog(ctx, version);
  if (shipped.status !== "found" || shipped.value !== null) return shipped;
  const releases = await load(ctx, RELEASES_DOCUMENT, version);
  if (releases.status !== "unavailable") return releases.status === "found" ? releases : shipped;
  return {
    ...shipped,
    value: {
      status: "refused",
      reason: `It ships no changelog, and its releases could not be read. ${releases.cause}`,
    },
  };
}
