// What GitHub says about many packages. Without a token, it answers only the first sixty requests in an hour.
import pMap from "p-map";
import type { Facts, RegistryEvidence } from "../../model/attention/evidence.ts";
import { mayHaveUnreleased } from "../../model/attention/rules/unreleased.ts";
import { DAY_MS, dayOf } from "../../model/day.ts";
import type { Lookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { githubSlug } from "../../model/package/repository.ts";
import type { Stored } from "../../store/documents/documents.ts";
import { ageOf, type Context, isPrivate } from "../context.ts";
import { loadRepository, storedRepositories } from "../package/repository.ts";
import { load } from "../resources/resource.ts";
import { readManyStored } from "../resources/stored.ts";
import { COMMIT_LOG, ISSUE_TRACKER, type OfRepository } from "./activity.ts";
import { REGISTRY_EVIDENCE, storedValues } from "./evidence.ts";

const AT_ONCE = 4;
// GitHub may be out of reach for long, and what it said then no longer shows that nothing waits.
const VOUCHES_FOR_MS = 7 * DAY_MS;

type Asked = OfRepository & { folder: string | null; since: string };

/** Nothing when GitHub is not asked about the package. */
function askedAbout(ctx: Context, name: PackageName, evidence: RegistryEvidence | undefined): Asked[] {
  if (!evidence?.repository || evidence.setAside || !ctx.settings.githubUrl || isPrivate(ctx, name))
    return [];
  const slug = githubSlug(evidence.repository);
  return slug
    ? [{ name, slug, folder: evidence.repository.directory, since: evidence.lastPublished ?? "" }]
    : [];
}

const isRefusal = (lookup: Lookup<unknown> | null): boolean =>
  lookup?.status === "unavailable" && lookup.retryAfterMs !== undefined;

/** In the order given, until GitHub limits us or is down: then the result is false. */
export async function fetchRepositories(ctx: Context, names: readonly PackageName[]): Promise<boolean> {
  const all = await storedValues(ctx, REGISTRY_EVIDENCE, names);
  let refused = false;
  async function fetchOne(asked: Asked): Promise<void> {
    const evidence = all.get(asked.name);
    if (refused || !evidence) return;
    const facts = await loadRepository(ctx, asked.name, evidence.repository);
    refused ||= isRefusal(facts);
    if (facts.status !== "found" || facts.value.archived) return;
    const lookups = await Promise.all([
      facts.value.openIssues > 0 ? load(ctx, ISSUE_TRACKER, asked) : null,
      mayHaveUnreleased(evidence, dayOf(ctx.now())) ? load(ctx, COMMIT_LOG, asked) : null,
    ]);
    refused ||= lookups.some(isRefusal);
  }
  await pMap(
    names.flatMap((name) => askedAbout(ctx, name, all.get(name))),
    fetchOne,
    { concurrency: AT_ONCE },
  );
  return !refused;
}

export type GithubFacts = Pick<Facts, "repository" | "tracker" | "commits">;

/** From the store alone. A package has no entry when GitHub is not asked, or says that its repository is gone. */
export async function storedGithubFacts(
  ctx: Context,
  evidence: ReadonlyMap<PackageName, RegistryEvidence>,
): Promise<Map<PackageName, GithubFacts>> {
  const asked = [...evidence].flatMap(([name, each]) => askedAbout(ctx, name, each));
  const bySlug = new Map(asked.map((each) => [each.slug, each]));
  const [repositories, trackers, logs] = await Promise.all([
    storedRepositories(ctx, [...bySlug.keys()]),
    readManyStored(ctx, ISSUE_TRACKER, [...bySlug.values()]),
    readManyStored(ctx, COMMIT_LOG, asked),
  ]);
  const current = <T extends { complete: boolean }>(stored: Stored<T | null> | undefined): T | undefined =>
    stored?.value
      ? { ...stored.value, complete: stored.value.complete && ageOf(ctx, stored.fetchedAt) < VOUCHES_FOR_MS }
      : undefined;
  const facts = new Map<PackageName, GithubFacts>();
  for (const each of asked) {
    const repository = repositories.get(each.slug);
    if (repository === null) continue;
    const tracker = current(trackers.get(bySlug.get(each.slug) ?? each));
    facts.set(each.name, { repository, tracker, commits: current(logs.get(each)) });
  }
  return facts;
}
