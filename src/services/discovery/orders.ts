// The order of a list as its first page found it. Later pages are cut from it, so paging never repeats or skips.
import { createHash } from "node:crypto";
import type { PackageName } from "../../model/package/names.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { ageOf, type Context } from "../context.ts";
import { type DocumentType, defineDocument, readStored, writeStored } from "../resources/stored.ts";

const ORDER_HOLDS_MS = 3_600_000;

export interface Order {
  id: string;
  names: PackageName[];
}

/** `list` is whatever tells one list from another. Without an `id`, it is that list's latest order. */
interface OrderKey {
  list: unknown;
  id?: string;
}

export const hashOf = (value: unknown): string =>
  createHash("sha1").update(JSON.stringify(value)).digest("base64url").slice(0, 12);

export interface Orders<T extends Order> {
  recall(ctx: Context, key: OrderKey): Promise<T | null>;
  /** Under its id, and as the list's latest. */
  keep(ctx: Context, list: unknown, order: T): Promise<void>;
}

export function defineOrders<T extends Order>(kind: string): Orders<T> {
  const type: DocumentType<OrderKey, T> = defineDocument({
    kind: jsonKind(kind),
    subject: ({ list }) => `?${hashOf(list)}`,
    part: ({ id = "" }) => id,
  });
  return {
    async recall(ctx, key) {
      const held = await readStored(ctx, type, key);
      return held && ageOf(ctx, held.fetchedAt) < ORDER_HOLDS_MS ? held.value : null;
    },
    keep: (ctx, list, order) =>
      writeStored(ctx, type, [
        [{ list }, order],
        [{ list, id: order.id }, order],
      ]),
  };
}
