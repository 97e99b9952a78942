// The registry's feed of changes. It lists updates, so a first publish can only be guessed from it.

import { countOf, fieldsOf, listOf } from "../model/loose.ts";
import { isPackageName, type PackageName } from "../model/package/names.ts";
import type { Urgency } from "../runtime/flights.ts";
import { unexpectedReply } from "./reply.ts";
import type { Service } from "./service.ts";

export interface Change {
  sequence: number;
  name: PackageName;
  /** How often the record has been written; a new package's is low. */
  revision: number;
}

export interface ChangesPage {
  /** Oldest first, without deletions. */
  changes: Change[];
  lastSequence: number;
  caughtUp: boolean;
}

export interface Changes {
  latestSequence(urgency: Urgency): Promise<number>;
  since(sequence: number, urgency: Urgency): Promise<ChangesPage>;
}

const PAGE_SIZE = 1000;

function readChange(raw: unknown): Change[] {
  const { seq, id, deleted, changes } = fieldsOf(raw);
  const sequence = countOf(seq);
  const revision = Number.parseInt(String(fieldsOf(listOf(changes)[0]).rev), 10) || 0;
  return sequence !== null && !deleted && isPackageName(id) ? [{ sequence, name: id, revision }] : [];
}

export function createChanges(base: string, service: Service): Changes {
  return {
    async latestSequence(urgency) {
      const sequence = countOf(
        fieldsOf(await service.json({ url: `${base}/registry/` }, urgency)).update_seq,
      );
      if (sequence === null) throw unexpectedReply(service.label);
      return sequence;
    },
    async since(sequence, urgency) {
      const url = `${base}/registry/_changes?since=${sequence}&limit=${PAGE_SIZE}`;
      const { results, last_seq: last } = fieldsOf(await service.json({ url }, urgency));
      if (!Array.isArray(results)) throw unexpectedReply(service.label);
      return {
        changes: results.flatMap(readChange),
        lastSequence: countOf(last) ?? sequence,
        caughtUp: results.length < PAGE_SIZE,
      };
    },
  };
}
