// What a piece of work has read. Each read records itself here, so that no caller has to keep a list.
import { AsyncLocalStorage } from "node:async_hooks";

/** `stale`: past its refresh time. `pending`: not there by the deadline. `failed`: an upstream gave no answer. */
export type Doubt = "stale" | "pending" | "failed";

/** The subject of a read that any write may change, such as a search. */
export const ANY_SUBJECT = "*";

export interface Reads {
  subjects: Set<string>;
  doubts: Set<Doubt>;
}

const current = new AsyncLocalStorage<Reads | undefined>();

export const noReads = (): Reads => ({ subjects: new Set(), doubts: new Set() });

/** Records on `reads` whatever `work` reads, then or later, and on no enclosing record. */
export const recordingReads = <T>(reads: Reads | undefined, work: () => T): T => current.run(reads, work);

export function noteRead(subjects: Iterable<string>): void {
  const reads = current.getStore();
  if (reads) for (const subject of subjects) reads.subjects.add(subject);
}

export const noteDoubt = (doubt: Doubt): void => void current.getStore()?.doubts.add(doubt);

/** For a result that other work produced: what that work read, this one has read too. */
export function adoptReads({ subjects, doubts }: Reads): void {
  noteRead(subjects);
  doubts.forEach(noteDoubt);
}
