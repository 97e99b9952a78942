// One keystroke asks the index much of what the last one did, so small answers are held until the next write.
import { LRUCache } from "lru-cache";
import { ANY_SUBJECT, noteRead } from "../../runtime/reads.ts";
import type { ChangeLog } from "../change-log.ts";

const MOST_HELD = 100;

/** Callers share an answer, and must not change it. */
export function heldReads<T>(changes: ChangeLog): (key: string, read: () => Promise<T>) => Promise<T> {
  const held = new LRUCache<string, { revision: number; answer: T }>({ max: MOST_HELD });
  return async (key, read) => {
    noteRead([ANY_SUBJECT]);
    const revision = changes.revision();
    const earlier = held.get(key);
    if (earlier?.revision === revision) return earlier.answer;
    const answer = await read();
    held.set(key, { revision, answer });
    return answer;
  };
}
