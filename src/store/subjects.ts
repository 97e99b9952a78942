// Ties each query to the subjects that it concerns. A query that names none concerns them all, which is always safe.
import type { KyselyPlugin } from "kysely";
import { ANY_SUBJECT, noteRead } from "../runtime/reads.ts";
import type { Connection, Database } from "./database.ts";
import { hidingRows, type Origins } from "./origins.ts";

const READS_ANY_SUBJECT: KyselyPlugin = {
  transformQuery({ node }) {
    noteRead([ANY_SUBJECT]);
    return node;
  },
  transformResult: async ({ result }) => result,
};

export function trackSubjects(connection: Connection, origins: Origins): Database {
  const visible = connection.read.withPlugin(hidingRows(origins));
  return {
    ...connection,
    origins,
    read: visible.withPlugin(READS_ANY_SUBJECT),
    readFrom(subjects) {
      noteRead(subjects);
      return visible;
    },
    write: (work, lock) => connection.write(work, { lock, subjects: null }),
    writeTo: (subjects, work, lock) => connection.write(work, { lock, subjects }),
  };
}
