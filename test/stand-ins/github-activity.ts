// GitHub's lists of a repository's issues, comments, reviews and commits.
import { createHash } from "node:crypto";
import type { RecordedRequest, Reply } from "./reply.ts";

/** GitHub's `author_association`, or a bot. */
type Author = "OWNER" | "MEMBER" | "COLLABORATOR" | "CONTRIBUTOR" | "NONE" | "bot";

export interface ThreadFixture {
  number: number;
  title: string;
  opened: string;
  by?: Author;
  pull?: boolean | "draft";
  votes?: number;
  comments?: Author[];
  reviews?: Author[];
}

export interface CommitFixture {
  message: string;
  date: string;
  /** A file that it changes. */
  path?: string;
  bot?: boolean;
}

export interface Activity {
  /** The open ones. */
  threads?: ThreadFixture[];
  /** Oldest first. */
  commits?: CommitFixture[];
}

const writtenBy = (author: Author = "NONE") => ({
  user: { login: "someone", type: author === "bot" ? "Bot" : "User" },
  author_association: author === "bot" ? "NONE" : author,
});

function toIssue({ number, title, opened, by, pull, votes = 0, comments = [], reviews = [] }: ThreadFixture) {
  return {
    number,
    title,
    state: "open",
    created_at: opened,
    updated_at: new Date(Date.parse(opened) + 1000 * (comments.length + reviews.length)).toISOString(),
    comments: comments.length,
    reactions: { total_count: votes, "+1": votes },
    ...writtenBy(by),
    ...(pull && { pull_request: {}, draft: pull === "draft" }),
  };
}

const shaOf = (index: number): string => createHash("sha1").update(`${index}`).digest("hex");

function commitsIn(commits: CommitFixture[], query: URLSearchParams): object[] {
  const [folder, since] = [query.get("path"), Date.parse(query.get("since") ?? "1970")];
  return commits
    .map((commit, index) => ({ ...commit, index }))
    .filter(({ date, path }) => Date.parse(date) >= since && (!folder || path?.startsWith(`${folder}/`)))
    .reverse()
    .map(({ message, date, bot, index }) => ({
      sha: shaOf(index + 1),
      parents: [{ sha: shaOf(index) }],
      commit: { message, author: { date }, committer: { date } },
      author: writtenBy(bot ? "bot" : "OWNER").user,
    }));
}

function rowsAt(rest: string, { threads = [], commits = [] }: Activity, query: URLSearchParams) {
  if (rest === "commits") return commitsIn(commits, query);
  if (rest === "issues") {
    const oldestFirst = threads.toSorted((a, b) => a.opened.localeCompare(b.opened)).map(toIssue);
    return query.get("direction") === "asc" ? oldestFirst : oldestFirst.reverse();
  }
  const [, number, part] = /^(?:issues|pulls)\/(\d+)\/(comments|reviews)$/.exec(rest) ?? [];
  const thread = threads.find((each) => each.number === Number(number));
  return thread && (thread[part as "comments" | "reviews"] ?? []).map(writtenBy);
}

/** `rest` is the path below the repository. Nothing for one that is not served here. */
export function activityReply(
  rest: string,
  activity: Activity,
  { query }: RecordedRequest,
): Reply | undefined {
  const size = Math.min(Number(query.get("per_page") ?? 30), 100);
  const start = (Number(query.get("page") ?? 1) - 1) * size;
  const rows = rowsAt(rest, activity, query);
  return rows && { json: rows.slice(start, start + size) };
}
