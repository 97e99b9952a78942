// Bounds the memory that uploads take: large ones are read a few at a time, and the rest wait or are refused.
import { Semaphore, withTimeout } from "async-mutex";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { Problem } from "../reply/problem.ts";

const LARGE_BYTES = 250_000;
const MOST_AT_ONCE = 2;
const MOST_WAITING = 30;
// The server cuts off a request that has not been read within a minute, with no word of why.
const LONGEST_WAIT_MS = 30_000;

const mayBeLarge = ({ headers }: FastifyRequest): boolean =>
  "transfer-encoding" in headers || Number(headers["content-length"]) > LARGE_BYTES;

/** An upload holds its place until it has been answered, since what was parsed from it lives that long. */
export function limitUploads(app: FastifyInstance): void {
  const places = withTimeout(new Semaphore(MOST_AT_ONCE), LONGEST_WAIT_MS);
  let waiting = 0;
  app.addHook("preParsing", (request, reply, payload, next) => {
    if (!mayBeLarge(request)) return next(null, payload);
    function refuse(): void {
      reply.header("retry-after", "10");
      next(new Problem(503, "Too many large files are being read. Try again in a few seconds."));
    }
    if (waiting >= MOST_WAITING) return refuse();
    waiting++;
    void places
      .acquire()
      .finally(() => waiting--)
      .then(([, release]) => {
        if (request.raw.socket.destroyed) return release();
        reply.raw.once("close", release);
        next(null, payload);
      }, refuse);
  });
}
