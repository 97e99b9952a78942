// The tables as stored. Instants are epoch milliseconds, days are YYYY-MM-DD, and booleans are 0 or 1.
import type { Generated } from "kysely";

export interface Schema {
  store_format: { version: number };
  /** The index: one row for each package that this instance has met. */
  packages: {
    id: number;
    name: string;
    /** The name without case or punctuation. */
    name_key: string;
    version: string | null;
    description: string | null;
    published: string | null;
    created: string | null;
    deprecated: number;
    placeholder: number;
    /** JSON arrays, or null when empty. */
    keywords: string | null;
    licenses: string | null;
    sparkline: string | null;
    types: string | null;
    unpacked_size: number | null;
    week: number | null;
    month: number | null;
    through: string | null;
    growth: number | null;
    trend: number | null;
    described_at: number | null;
    verified: number;
    counted_at: number | null;
  };
  /** Worked out from `packages`: how many of them hold a term. */
  term_counts: { term: string; packages: number };
  /** `name` depends on, or is maintained by, `target`. */
  relations: { kind: "dependency" | "maintainer"; target: string; name: string };
  /** Whatever can be fetched or worked out again. `subject` is a package, an `@account` or the like. */
  documents: {
    subject: string;
    kind: string;
    key: string;
    body: Uint8Array;
    etag: string | null;
    fetched_at: number;
    /** The version of the body's shape within its kind. */
    shape: number;
    /** Worked out from a source that was stale or absent, so soon to be worked out again. */
    provisional: number;
  };
  /** Where each package or account came from, if it is in a private scope or was read with credentials. */
  origins: {
    subject: string;
    scope: string;
    registry: string;
    is_default: number;
    with_credentials: number;
    in_private_scope: number;
  };
  views: { subject: string; day: string };
  /** What cannot be fetched again. `day` is the Monday of its week. */
  snapshots: { kind: string; subject: string; day: string; body: Uint8Array };
  watches: { subject: string; added_at: number; synced_at: number | null; alerting: Generated<number> };
  /** `items` is a JSON array, or null until the snooze is pinned to them. */
  /** `body` is the graph and its rules, and `report` the last judgement of that `revision`. */
  projects: {
    project: string;
    revision: string;
    saved_at: number;
    judged_at: number | null;
    due_at: number;
    summary: string;
    body: Uint8Array;
    report: string | null;
  };
  project_packages: {
    package: string;
    project: string;
    version: string;
    path: string;
    dev: number;
    auditable: number;
    since: number;
  };
  snoozes: { name: string; kind: string; until: string; items: string | null };
  /** Those that are sent together share a `batch`. One without a batch is known, and was never shown or sent. */
  alerts: {
    key: string;
    subject: string;
    kind: string;
    text: string;
    path: string;
    raised_at: number;
    batch: string | null;
    sent: number;
  };
  logged_downloads: { name: string; day: string; version: string; count: number };
  /** The log lines already counted. */
  log_lines: { id: string };
  posts: {
    key: string;
    destination: string;
    kind: string;
    subject: string;
    status: string;
    /** The post's address, or why it failed. */
    detail: string | null;
    created_at: number;
  };
  /** Rights that only one process may hold until a time: a lease on a job, a package's turn to be posted. */
  claims: { key: string; owner: string; until: number };
  state: { key: string; value: string };
  sessions: { digest: string; expires_at: number };
  rate_slots: { service: string; used_until: number; written_at: number };
}
