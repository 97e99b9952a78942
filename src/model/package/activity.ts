// What is going on in a repository: who waits for an answer, and what waits for a release.

/** An open issue or pull request by someone who is no maintainer. */
export interface Thread {
  number: number;
  title: string;
  isPullRequest: boolean;
  opened: string;
  updated: string;
  comments: number;
  /** Thumbs up. */
  votes: number;
  /** Whether a maintainer has commented or reviewed. `null` when that was not looked up. */
  answered: boolean | null;
}

export interface IssueTracker {
  /** Oldest first. */
  threads: Thread[];
  /** False when more are open than were read. */
  complete: boolean;
}

export interface Commit {
  sha: string;
  parents: string[];
  subject: string;
  date: string;
  byBot: boolean;
}

/** The default branch's commits in one folder, from an instant on. */
export interface CommitLog {
  since: string;
  /** Newest first. */
  commits: Commit[];
  /** False when there are older ones than were read. */
  complete: boolean;
}
