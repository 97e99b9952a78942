// A repository's stars, open issues and archived state.
import type { Lookup, NotFound } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { githubSlug, type Repository, type RepositoryFacts } from "../../model/package/repository.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { type Context, isPrivate, slowRefreshMs } from "../context.ts";
import { load, plainResource } from "../resources/resource.ts";

const REPOSITORY = jsonKind<RepositoryFacts | null>("repository");

const subjectOf = (slug: string): string => `github:${slug}`;
const off = (cause: string): NotFound => ({ status: "off", cause });

export async function loadRepository(
  ctx: Context,
  name: PackageName,
  repository: Repository | null,
): Promise<Lookup<RepositoryFacts>> {
  const fetch = ctx.upstreams.repository;
  const slug = githubSlug(repository);
  if (!slug)
    return off(repository ? "Only GitHub repositories are read." : "The package names no repository.");
  if (isPrivate(ctx, name)) return off("GitHub is not asked about private packages.");
  if (!fetch) return off("GitHub is switched off. Set PKGSTATS_GITHUB_URL to read it.");
  const address = { kind: REPOSITORY, subject: subjectOf(slug) };
  const lookup = await load(
    ctx,
    plainResource(address, slowRefreshMs(ctx), (inner) => fetch(slug, inner.urgency)),
  );
  return lookup.status === "missing"
    ? { status: "missing", cause: "The repository is private or gone." }
    : lookup;
}

/** By slug, without asking GitHub. */
export async function storedRepositories(
  ctx: Context,
  slugs: readonly string[],
): Promise<Map<string, RepositoryFacts | null>> {
  const stored = await ctx.store.documents.getMany(REPOSITORY, slugs.map(subjectOf));
  return new Map([...stored].map(([subject, { value }]) => [subject.slice(subjectOf("").length), value]));
}
