// A repository's stars, open issues and archived state.

import type { Lookup, NotFound } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { githubSlug, type Repository, type RepositoryFacts } from "../../model/package/repository.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import { defineResource, load } from "../resources/resource.ts";
import { readManyStored } from "../resources/stored.ts";

/** Many packages may share one repository. */
const REPOSITORY = defineResource<{ slug: string; name?: PackageName }, RepositoryFacts>({
  kind: jsonKind("repository"),
  upstream: "github",
  subject: ({ slug }) => `github:${slug}`,
  askedFor: ({ name = "" }) => name,
  maxAgeMs: slowRefreshMs,
  fetch: async ({ upstreams, urgency }, { slug }) =>
    (await upstreams.github?.repository(slug, urgency)) ?? null,
});

const off = (cause: string): NotFound => ({ status: "off", cause });

export async function loadRepository(
  ctx: Context,
  name: PackageName,
  repository: Repository | null,
): Promise<Lookup<RepositoryFacts>> {
  const slug = githubSlug(repository);
  if (!slug)
    return off(repository ? "Only GitHub repositories are read." : "The package names no repository.");
  const lookup = await load(ctx, REPOSITORY, { slug, name });
  return lookup.status === "missing"
    ? { status: "missing", cause: "The repository is private, blocked or gone." }
    : lookup;
}

/** By slug, without asking GitHub. */
export async function storedRepositories(
  ctx: Context,
  slugs: readonly string[],
): Promise<Map<string, RepositoryFacts | null>> {
  const stored = await readManyStored(
    ctx,
    REPOSITORY,
    slugs.map((slug) => ({ slug })),
  );
  return new Map([...stored].map(([{ slug }, { value }]) => [slug, value]));
}
