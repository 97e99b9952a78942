// A repository's waiting issues and pull requests, and the commits in a package's folder since its last release.
import { hasWaited } from "../../model/attention/rules/unanswered.ts";
import { addDays, DAY_MS, dayOf } from "../../model/day.ts";
import type { CommitLog, IssueTracker, Thread } from "../../model/package/activity.ts";
import type { PackageName } from "../../model/package/names.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { createGithubActivity, type GithubActivity } from "../../upstream/github-activity.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { type Context, slowRefreshMs } from "../context.ts";
import { defineResource } from "../resources/resource.ts";

/** For one repository in one refresh. */
const ALLOWANCE = { withToken: { pages: 5, threads: 40 }, without: { pages: 1, threads: 3 } };

export interface OfRepository {
  /** The package that it is asked for. */
  name: PackageName;
  slug: string;
}

const activityOf = ({ upstreams: { github } }: Context): GithubActivity | null =>
  github && createGithubActivity(github);

/** Without a token a reading lasts longer, so that the next refresh's requests go to other packages. */
const maxAgeMs = (ctx: Context): number =>
  ctx.settings.githubToken ? slowRefreshMs(ctx) : Math.max(slowRefreshMs(ctx), DAY_MS / 2);

/** An answer stays given, and a thread that has not been touched has not gained one. */
function withKnownAnswer(thread: Thread, old: Thread | undefined): Thread {
  const holds = old?.answered === true || old?.updated === thread.updated;
  return thread.answered === null && holds ? { ...thread, answered: old.answered } : thread;
}

/** The oldest and the most wanted in turn, since those are the ones that get named. */
function inOrderOfAsking(threads: readonly Thread[]): Thread[] {
  const wanted = threads.toSorted((a, b) => b.votes - a.votes);
  return [...new Set(threads.flatMap((oldest, index) => [oldest, wanted[index] ?? oldest]))];
}

async function fetchTracker(
  ctx: Context,
  slug: string,
  old: IssueTracker | null,
): Promise<IssueTracker | null> {
  const github = activityOf(ctx);
  const allowance = ctx.settings.githubToken ? ALLOWANCE.withToken : ALLOWANCE.without;
  const tracker = await github?.openThreads(slug, allowance.pages, ctx.urgency);
  if (!github || !tracker) return null;
  const earlier = new Map(old?.threads.map((thread) => [thread.number, thread]));
  const threads = tracker.threads.map((thread) => withKnownAnswer(thread, earlier.get(thread.number)));
  const tomorrow = addDays(dayOf(ctx.now()), 1);
  const unknown = threads.filter((thread) => thread.answered === null && hasWaited(thread, tomorrow));
  try {
    for (const thread of inOrderOfAsking(unknown).slice(0, allowance.threads))
      thread.answered = await github.isAnswered(slug, thread, ctx.urgency);
  } catch (error) {
    // The list is worth keeping. The threads that were not reached stay unknown.
    if (!(error instanceof UpstreamError)) throw error;
  }
  return { ...tracker, threads };
}

export const ISSUE_TRACKER = defineResource<OfRepository, IssueTracker>({
  kind: jsonKind("issue-tracker"),
  subject: ({ slug }) => `github:${slug}`,
  askedFor: ({ name }) => name,
  upstream: "github",
  maxAgeMs,
  fetch: (ctx, { slug }, old) => fetchTracker(ctx, slug, old?.value ?? null),
});

export const COMMIT_LOG = defineResource<OfRepository & { folder: string | null; since: string }, CommitLog>({
  kind: jsonKind("commit-log"),
  subject: ({ name }) => name,
  upstream: "github",
  maxAgeMs: (ctx, log, { since }) => (log && log.since !== since ? 0 : maxAgeMs(ctx)),
  fetch: async (ctx, { slug, folder, since }) =>
    (await activityOf(ctx)?.commits(slug, folder, since, ctx.urgency)) ?? null,
});
