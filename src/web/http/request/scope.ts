// What belongs to one request: what it has read, and whether its visitor is still waiting.
import { AsyncLocalStorage } from "node:async_hooks";
import type { FastifyReply } from "fastify";
import type { Urgency } from "../../../runtime/flights.ts";
import { noReads, type Reads, recordingReads } from "../../../runtime/reads.ts";
import type { Context } from "../../../services/context.ts";

// A page that was sent with parts missing soon asks for them, and its work keeps its place until then.
const URGENT_AFTER_REPLY_MS = 1000;

declare module "fastify" {
  interface FastifyRequest {
    /** `null` until a handler runs. `revision` is the store's, before anything was read. */
    scope: { reads: Reads; revision: number } | null;
  }
}

const urgencies = new AsyncLocalStorage<Urgency>();

/** Work that a request starts through this context is urgent only while that request's visitor waits. */
export const withRequestUrgency = (ctx: Context): Context => ({
  ...ctx,
  get urgency() {
    return urgencies.getStore() ?? ctx.urgency;
  },
});

/** Made apart from the request: timers and sockets that the request starts hold on to this, and must not hold its body. */
const urgencyOf =
  (visitor: { waitsUntil: number }): Urgency =>
  () =>
    performance.now() < visitor.waitsUntil;

export function runInRequestScope({ store }: Context, reply: FastifyReply, handle: () => void): void {
  const visitor = { waitsUntil: reply.raw.destroyed ? 0 : Number.POSITIVE_INFINITY };
  reply.raw.once("close", () => {
    visitor.waitsUntil = reply.raw.writableFinished ? performance.now() + URGENT_AFTER_REPLY_MS : 0;
  });
  const reads = noReads();
  reply.request.scope = { reads, revision: store.db.changes.revision() };
  urgencies.run(urgencyOf(visitor), () => recordingReads(reads, handle));
}
