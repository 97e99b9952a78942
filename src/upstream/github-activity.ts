// A repository's open issues and pull requests, and its commits.
import { countOf, type Fields, fieldsOf, instantOf, listOf, textOf } from "../model/loose.ts";
import type { Commit, CommitLog, IssueTracker, Thread } from "../model/package/activity.ts";
import { withParams } from "../model/text/links.ts";
import type { Urgency } from "../runtime/flights.ts";
import type { Github } from "./github.ts";
import { unexpectedReply } from "./reply.ts";

const PAGE_SIZE = 100;
const LONGEST_TITLE = 120;
const MAINTAINERS = ["OWNER", "MEMBER", "COLLABORATOR"];

/** `slug` is `owner/name`. `null` is for a repository that is private or gone. */
export interface GithubActivity {
  /** The oldest, on at most `pages` pages. Only an issue without comments is known to be unanswered. */
  openThreads(slug: string, pages: number, urgency: Urgency): Promise<IssueTracker | null>;
  /** One or two requests. `null` when the thread is gone, or too long to tell. */
  isAnswered(slug: string, thread: Thread, urgency: Urgency): Promise<boolean | null>;
  commits(slug: string, folder: string | null, since: string, urgency: Urgency): Promise<CommitLog | null>;
}

const isBot = (user: unknown): boolean => fieldsOf(user).type === "Bot";

const isMaintainers = ({ author_association: role }: Fields): boolean => MAINTAINERS.includes(`${role}`);

function readThread(raw: Fields): Thread[] {
  const [number, opened] = [countOf(raw.number), instantOf(raw.created_at)];
  if (number === null || !opened || raw.draft === true || isBot(raw.user) || isMaintainers(raw)) return [];
  const [isPullRequest, comments] = [Boolean(raw.pull_request), countOf(raw.comments) ?? 0];
  return [
    {
      number,
      title: textOf(raw.title, LONGEST_TITLE) ?? "Untitled",
      isPullRequest,
      opened,
      updated: instantOf(raw.updated_at) ?? opened,
      comments,
      votes: countOf(fieldsOf(raw.reactions)["+1"]) ?? 0,
      // A review is not counted among a pull request's comments.
      answered: comments === 0 && !isPullRequest ? false : null,
    },
  ];
}

function readCommit(raw: Fields): Commit[] {
  const { message, committer } = fieldsOf(raw.commit);
  const [sha, date] = [textOf(raw.sha), instantOf(fieldsOf(committer).date)];
  if (!sha || !date) return [];
  const subject = textOf(typeof message === "string" && message.split("\n", 1)[0], LONGEST_TITLE) ?? "";
  const parents = listOf(raw.parents).flatMap((parent) => textOf(fieldsOf(parent).sha) ?? []);
  return [{ sha, parents, subject, date, byBot: isBot(raw.author) }];
}

export function createGithubActivity(github: Github): GithubActivity {
  async function list(
    slug: string,
    path: string,
    params: Record<string, string | number | null>,
    urgency: Urgency,
  ): Promise<Fields[] | null> {
    const raw = await github.get(slug, withParams(`/${path}`, { ...params, per_page: PAGE_SIZE }), urgency);
    if (raw === null) return null;
    if (!Array.isArray(raw)) throw unexpectedReply(github.label);
    return raw.map(fieldsOf);
  }

  return {
    async openThreads(slug, pages, urgency) {
      const threads = new Map<number, Thread>();
      let complete = false;
      for (let page = 1; page <= pages && !complete; page++) {
        const params = { state: "open", sort: "created", direction: "asc", page };
        const rows = await list(slug, "issues", params, urgency);
        if (!rows) return null;
        for (const thread of rows.flatMap(readThread)) threads.set(thread.number, thread);
        complete = rows.length < PAGE_SIZE;
      }
      return { threads: [...threads.values()], complete };
    },
    async isAnswered(slug, { number, comments, isPullRequest }, urgency) {
      const paths = [comments > 0 && `issues/${number}/comments`, isPullRequest && `pulls/${number}/reviews`];
      let isWhole = true;
      for (const path of paths.filter(Boolean)) {
        const replies = await list(slug, `${path}`, {}, urgency);
        if (replies?.some((reply) => isMaintainers(reply) && !isBot(reply.user))) return true;
        isWhole &&= replies !== null && replies.length < PAGE_SIZE;
      }
      return isWhole ? false : null;
    },
    async commits(slug, folder, since, urgency) {
      const rows = await list(slug, "commits", { path: folder, since: `${since.slice(0, 19)}Z` }, urgency);
      return rows && { since, commits: rows.flatMap(readCommit), complete: rows.length < PAGE_SIZE };
    },
  };
}
