// A package's releases on GitHub, read a page at a time until the wanted ones are there.
import { found, type Lookup } from "../../model/lookup.ts";
import { githubSlug } from "../../model/package/repository.ts";
import {
  RELEASES_ON_A_PAGE,
  type RepositoryRelease,
  releasesOfPackage,
} from "../../model/review/release-notes.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { fetchReleases } from "../../upstream/github-releases.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import type { PackageVersion } from "../package/record.ts";
import { defineResource, load } from "../resources/resource.ts";

/** Without a token, GitHub allows 60 requests an hour. */
const MOST_PAGES = 5;

/** A monorepo's packages share its pages. */
const RELEASES_PAGE = defineResource<
  { slug: string; page: number; name: string; since: number },
  { at: number; releases: RepositoryRelease[] }
>({
  kind: jsonKind("github-releases"),
  upstream: "github",
  subject: ({ slug }) => `github:${slug}`,
  part: ({ page }) => String(page),
  askedFor: ({ name }) => name,
  // A list from before the version was published cannot hold its notes.
  maxAgeMs: (ctx, stored, { since }) =>
    stored && stored.at < since ? ctx.settings.refreshMs : slowRefreshMs(ctx),
  async fetch({ upstreams: { github }, urgency, now }, { slug, page }) {
    const releases = github && (await fetchReleases(github, slug, page, urgency));
    return releases && { at: now(), releases };
  },
});

export async function loadGithubReleases(
  ctx: Context,
  { record: { name }, manifest: { repository, published } }: PackageVersion,
  isEnough: (byVersion: ReadonlyMap<string, RepositoryRelease>) => boolean,
): Promise<Lookup<Map<string, RepositoryRelease>>> {
  const slug = githubSlug(repository);
  if (!slug) return { status: "off", cause: "The package names no GitHub repository." };
  const since = Date.parse(published ?? "") || 0;
  const all: RepositoryRelease[] = [];
  for (let page = 1; ; page++) {
    const lookup = await load(ctx, RELEASES_PAGE, { slug, page, name, since });
    if (lookup.status === "missing" && page === 1)
      return { status: "missing", cause: "The repository is private or gone." };
    if (lookup.status !== "found" && page === 1) return lookup;
    const releases = lookup.status === "found" ? lookup.value.releases : [];
    all.push(...releases);
    const byVersion = releasesOfPackage(all, name, repository?.directory ?? null);
    if (page === MOST_PAGES || releases.length < RELEASES_ON_A_PAGE || isEnough(byVersion))
      return found(byVersion, ctx.now());
  }
}
