// Finds and drops the documents of the subjects that were least recently viewed. No other table is ever touched.
import { setImmediate as nextTurn } from "node:timers/promises";
import { sql } from "kysely";
import { type Database, DOCUMENT_OVERHEAD_BYTES } from "../database.ts";
import { INDEX_LOCK } from "../search-index/writer.ts";

const SUBJECTS_A_READ = 1000;
const MOST_CANDIDATES = 20_000;

interface Candidate {
  subject: string;
  bytes: number;
  /** A day, or empty if nobody has looked at it. */
  viewed: string;
  fetched: number;
}

/** Such as the whole registry's download counts, which every chart needs and nobody views. */
const isSiteWide = (subject: string): boolean => subject.startsWith(":");

const byLastUse = (a: Candidate, b: Candidate): number =>
  a.viewed === b.viewed ? a.fetched - b.fetched : a.viewed < b.viewed ? -1 : 1;

async function subjectsAfter({ read }: Database, after: string): Promise<Candidate[]> {
  const { rows } = await sql<Candidate>`
    select subject, sum(length(body) + ${sql.lit(DOCUMENT_OVERHEAD_BYTES)}) as bytes, max(fetched_at) as fetched,
      coalesce((select day from views where views.subject = documents.subject), '') as viewed
    from documents where subject > ${after} group by subject order by subject limit ${SUBJECTS_A_READ}`.execute(
    read,
  );
  return rows;
}

/** The least recently viewed subjects that together take `bytes`, or as many as one round may hold. */
export async function leastRecentlyViewed(
  db: Database,
  bytes: number,
  spared: ReadonlySet<string>,
): Promise<string[]> {
  let candidates: Candidate[] = [];
  for (let after: string | undefined = ""; after !== undefined; await nextTurn()) {
    const slice = await subjectsAfter(db, after);
    after = slice.at(-1)?.subject;
    candidates.push(...slice.filter(({ subject }) => !spared.has(subject) && !isSiteWide(subject)));
    candidates = candidates.sort(byLastUse).slice(0, MOST_CANDIDATES);
  }
  const chosen: string[] = [];
  let wanted = bytes;
  for (const candidate of candidates) {
    if (wanted <= 0) break;
    wanted -= candidate.bytes;
    chosen.push(candidate.subject);
  }
  return chosen;
}

/** A subject's documents go together, since its record vouches for its parts. */
export async function dropDocumentsOf(db: Database, subjects: readonly string[]): Promise<void> {
  await db.writeTo(
    subjects,
    (writer) => writer.deleteFrom("documents").where(db.isIn("subject", subjects)).execute(),
    INDEX_LOCK,
  );
}
