// Which subjects were written when, so that a write ends only what was derived from its subjects.
import { ANY_SUBJECT } from "../runtime/reads.ts";

const MOST_SUBJECTS = 50_000;

export interface ChangeLog {
  /** Rises with every write, by any process. Take it before reading. */
  revision(): number;
  /** Whether any of `subjects` may have been written after `revision` was taken. */
  changedSince(revision: number, subjects: ReadonlySet<string>): boolean;
}

export interface ChangeRecorder extends ChangeLog {
  /** `null` for a write that may concern any subject. */
  record(subjects: readonly string[] | null): void;
}

/** `missedWrites` tells whether another process may have written since it was last called. */
export function createChangeLog(missedWrites: () => boolean): ChangeRecorder {
  const writtenAt = new Map<string, number>();
  let latest = 0;
  let everythingAt = 0;

  function record(subjects: readonly string[] | null): void {
    latest++;
    if (subjects && writtenAt.size + subjects.length <= MOST_SUBJECTS) {
      for (const subject of subjects) writtenAt.set(subject, latest);
    } else {
      writtenAt.clear();
      everythingAt = latest;
    }
  }

  function revision(): number {
    if (missedWrites()) record(null);
    return latest;
  }

  return {
    record,
    revision,
    changedSince(since, subjects) {
      if (revision() === since) return false;
      if (everythingAt > since || subjects.has(ANY_SUBJECT)) return true;
      for (const subject of subjects) if ((writtenAt.get(subject) ?? 0) > since) return true;
      return false;
    },
  };
}
