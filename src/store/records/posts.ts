// The bot's record. A post is written before it is sent, so that nothing can send it a second time.
import type { Database, Sql } from "../database.ts";

export type PostStatus = "sent" | "failed" | "unknown";

/** One post at one destination. */
export interface PostRow {
  key: string;
  destination: string;
  kind: string;
  /** A package name or `@account`. */
  subject: string;
  status: PostStatus;
  /** The post's address, or why it was not sent. */
  detail: string | null;
  createdAt: number;
}

export interface NewPost extends Pick<PostRow, "key" | "kind" | "subject" | "createdAt"> {
  destinations: readonly string[];
  /** Kept while the post is open, so that a resend is identical. */
  body: string;
  /** Refuses the post if its subject went out, or may have, after this instant. */
  unlessPostedAfter?: number;
}

export interface Posts {
  /** Records the post as open, and as `unknown` everywhere. A key that has only failed can be claimed again. */
  claim(post: NewPost): Promise<"claimed" | "key-taken" | "subject-taken">;
  /** Only `unknown` is ever replaced. */
  settle(key: string, destination: string, outcome: Pick<PostRow, "status" | "detail">): Promise<void>;
  /** The bodies of the posts that may still need a resend. */
  open(): Promise<string[]>;
  close(key: string): Promise<void>;
  rowsOf(key: string): Promise<PostRow[]>;
  /** Subjects that went out after `instant`, or may have. */
  subjectsAfter(instant: number): Promise<Set<string>>;
  /** A row of the post whose key sorts last among those that start with `prefix`. */
  lastWithPrefix(prefix: string): Promise<PostRow | undefined>;
  /** Newest first. */
  latest(limit: number): Promise<PostRow[]>;
}

const OPEN = "open post ";
const NO_ANSWER = "No answer has been recorded, so the post may have gone out.";
const COLUMNS = [
  "key",
  "destination",
  "kind",
  "subject",
  "status",
  "detail",
  "created_at as createdAt",
] as const;

async function subjectsAfter(sql: Sql, instant: number): Promise<Set<string>> {
  const rows = await sql
    .selectFrom("posts")
    .select("subject")
    .distinct()
    .where("created_at", ">", instant)
    .where("status", "!=", "failed")
    .execute();
  return new Set(rows.map(({ subject }) => subject));
}

const rowsOf = (sql: Sql, key: string): Promise<PostRow[]> =>
  sql
    .selectFrom("posts")
    .select(COLUMNS)
    .where("key", "=", key)
    .orderBy("destination")
    .$castTo<PostRow>()
    .execute();

async function claim(sql: Sql, post: NewPost): ReturnType<Posts["claim"]> {
  const { key, kind, subject, createdAt, body, unlessPostedAfter } = post;
  if ((await rowsOf(sql, key)).some(({ status }) => status !== "failed")) return "key-taken";
  if (unlessPostedAfter !== undefined && (await subjectsAfter(sql, unlessPostedAfter)).has(subject))
    return "subject-taken";
  const row = { key, kind, subject, status: "unknown", detail: NO_ANSWER, created_at: createdAt };
  await sql.deleteFrom("posts").where("key", "=", key).execute();
  await sql
    .insertInto("posts")
    .values(post.destinations.map((destination) => ({ ...row, destination })))
    .execute();
  await sql
    .insertInto("state")
    .values({ key: OPEN + key, value: body })
    .onConflict((conflict) => conflict.column("key").doUpdateSet({ value: body }))
    .execute();
  return "claimed";
}

export const createPosts = ({ read, write }: Database): Posts => ({
  claim: (post) => write((sql) => claim(sql, post), "posts"),
  async settle(key, destination, { status, detail }) {
    await write((sql) =>
      sql
        .updateTable("posts")
        .set({ status, detail })
        .where((row) => row.and({ key, destination, status: "unknown" }))
        .execute(),
    );
  },
  async open() {
    const rows = await read.selectFrom("state").select("value").where("key", "like", `${OPEN}%`).execute();
    return rows.map(({ value }) => value);
  },
  async close(key) {
    await write((sql) =>
      sql
        .deleteFrom("state")
        .where("key", "=", OPEN + key)
        .execute(),
    );
  },
  rowsOf: (key) => rowsOf(read, key),
  subjectsAfter: (instant) => subjectsAfter(read, instant),
  lastWithPrefix: (prefix) =>
    read
      .selectFrom("posts")
      .select(COLUMNS)
      .where("key", "like", `${prefix}%`)
      .orderBy("key", "desc")
      .limit(1)
      .$castTo<PostRow>()
      .executeTakeFirst(),
  latest: (limit) =>
    read
      .selectFrom("posts")
      .select(COLUMNS)
      .orderBy("created_at", "desc")
      .orderBy("destination")
      .limit(limit)
      .$castTo<PostRow>()
      .execute(),
});
