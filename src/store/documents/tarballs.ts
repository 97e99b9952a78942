// Tarballs as stored: in chunks, so that no single read or write holds up a page.
import { setImmediate as nextTurn } from "node:timers/promises";
import { sql } from "kysely";
import type { Database } from "../database.ts";
import { type Address, type Documents, documentRow, type Kind } from "./documents.ts";

export const TARBALL_KIND = "tarball";

/** Part of the store's format. */
const CHUNK_BYTES = 1 << 20;
const CHUNKS_A_WRITE = 20;

interface Chunk {
  /** Of the whole tarball. */
  length: number;
  bytes: Uint8Array;
}

// The tarball's length (uint32, little-endian), then the chunk.
const CHUNK: Kind<Chunk> = {
  name: TARBALL_KIND,
  pack({ length, bytes }) {
    const body = Buffer.concat([new Uint8Array(4), bytes]);
    body.writeUInt32LE(length);
    return body;
  },
  unpack: (body) => ({
    length: new DataView(body.buffer, body.byteOffset).getUint32(0, true),
    bytes: body.subarray(4),
  }),
};

export interface Tarballs {
  /** In shared memory, which threads read without a copy. `null` unless every chunk is there. */
  get(name: string, id: string): Promise<Uint8Array | null>;
  put(name: string, id: string, bytes: Uint8Array, at: number): Promise<void>;
  /** Drops the oldest until they come to `bytes`. Gives whether there were any. */
  evict(bytes: number): Promise<boolean>;
}

export function createTarballs(db: Database, documents: Documents): Tarballs {
  const addressOf = (subject: string, id: string, offset: number): Address<Chunk> => ({
    kind: CHUNK,
    subject,
    key: `${id} ${offset / CHUNK_BYTES}`,
  });
  const isTarball = sql<boolean>`kind = ${sql.lit(TARBALL_KIND)}`;

  return {
    async get(name, id) {
      let whole: Uint8Array | undefined;
      for (let offset = 0; !whole || offset < whole.length; offset += CHUNK_BYTES) {
        const chunk = (await documents.get(addressOf(name, id, offset)))?.value;
        if (!chunk || chunk.bytes.length !== Math.min(CHUNK_BYTES, chunk.length - offset)) return null;
        whole ??= new Uint8Array(new SharedArrayBuffer(chunk.length));
        if (chunk.length !== whole.length) return null;
        whole.set(chunk.bytes, offset);
      }
      return whole;
    },
    async put(name, id, bytes, at) {
      for (let offset = 0; offset < bytes.length; offset += CHUNK_BYTES) {
        const chunk = { length: bytes.length, bytes: bytes.subarray(offset, offset + CHUNK_BYTES) };
        if (offset > 0) await nextTurn();
        await documents.put([documentRow(addressOf(name, id, offset), chunk, at)]);
      }
    },
    async evict(bytes) {
      let wanted = bytes;
      while (wanted > 0) {
        // No reply shows a tarball itself, so nothing that is cached ends here.
        const freed = await db.writeTo([], async (writer) => {
          const oldest = await writer
            .selectFrom("documents")
            .select(["subject", "key", sql<number>`length(body)`.as("size")])
            .where(isTarball)
            .orderBy("fetched_at")
            .limit(CHUNKS_A_WRITE)
            .execute();
          let size = 0;
          for (const { subject, key, size: own } of oldest) {
            if (size >= wanted) break;
            size += own;
            const chunk = { subject, kind: TARBALL_KIND, key };
            await writer
              .deleteFrom("documents")
              .where((row) => row.and(chunk))
              .execute();
          }
          return size;
        });
        if (freed === 0) break;
        wanted -= freed;
        await nextTurn();
      }
      return wanted < bytes;
    },
  };
}
