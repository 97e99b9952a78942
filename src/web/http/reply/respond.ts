// Sends every reply: ETags, compression, cache headers, and whether it may be cached.
import { createHash } from "node:crypto";
import type { OutgoingHttpHeaders } from "node:http";
import { gzipSync } from "node:zlib";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Reads } from "../../../runtime/reads.ts";
import type { Context } from "../../../services/context.ts";
import { mayChange } from "../guards/access.ts";
import { themeOf } from "../request/theme.ts";
import { SECURITY_HEADERS, TYPES } from "./headers.ts";
import { createPageCache } from "./page-cache.ts";

const LONGEST_HOLD_MS = 30_000;
// A reply with a part missing is held just long enough to absorb a rush.
const INCOMPLETE_HOLD_MS = 1000;
const WORTH_COMPRESSING = 1000;
const GZIP_LEVEL = 5;

export interface Content {
  status?: number;
  type: string;
  body: string | Buffer;
  headers?: OutgoingHttpHeaders;
  /**
   * By default it follows from what the request read. `personal`: it holds a visitor's own state, so nobody may keep
   * it. `volatile`: it differs each time, as a random list does.
   */
  cachePolicy?: "personal" | "volatile";
  /** How long browsers and proxies may use a cacheable reply without asking again. */
  maxAgeSeconds?: number;
}

interface Prepared {
  status: number;
  headers: OutgoingHttpHeaders;
  body: Buffer;
  compressible: boolean;
  /** Made when it is first asked for. */
  gzipped?: Buffer;
}

export interface Responder {
  send(reply: FastifyReply, content: Content): FastifyReply;
  /** Answers from the cache if it can. Must see every request before its handler does. */
  sendCached(request: FastifyRequest, reply: FastifyReply): boolean;
}

type CachePolicy = "personal" | "volatile" | "incomplete" | "cacheable";

const HOLD_MS: Record<CachePolicy, number> = {
  personal: 0,
  volatile: 0,
  incomplete: INCOMPLETE_HOLD_MS,
  cacheable: LONGEST_HOLD_MS,
};

function policyOf(content: Content, reads: Reads | undefined): CachePolicy {
  if (content.cachePolicy) return content.cachePolicy;
  if (!reads || reads.doubts.has("stale") || reads.doubts.has("pending")) return "volatile";
  return reads.doubts.has("failed") ? "incomplete" : "cacheable";
}

function prepare(content: Content, policy: CachePolicy, audience: "public" | "private"): Prepared {
  const { status = 200, type, maxAgeSeconds } = content;
  const body = typeof content.body === "string" ? Buffer.from(content.body) : content.body;
  const lifetime = policy === "cacheable" && maxAgeSeconds ? `max-age=${maxAgeSeconds}` : "no-cache";
  const storable = status === 200 && policy !== "personal";
  const headers: OutgoingHttpHeaders = {
    "content-type": type,
    "cache-control": storable ? `${audience}, ${lifetime}` : "no-store",
    vary: type === TYPES.html ? "accept-encoding, cookie" : "accept-encoding",
  };
  if (storable) headers.etag = `W/"${createHash("sha1").update(body).digest("base64url")}"`;
  Object.assign(headers, SECURITY_HEADERS, content.headers);
  // Compressing a secret beside text that the sender chose would leak it.
  const compressible = body.length >= WORTH_COMPRESSING && type !== TYPES.png && policy !== "personal";
  return { status, headers, body, compressible };
}

const acceptsGzip = ({ headers }: FastifyRequest): boolean =>
  /\bgzip\b(?!; ?q=0(?:\.0*)?(?:,|$))/.test(headers["accept-encoding"] ?? "");

function write(reply: FastifyReply, prepared: Prepared): FastifyReply {
  const { request } = reply;
  const { status, headers, body } = prepared;
  reply.headers(headers);
  if (headers.etag && request.headers["if-none-match"]?.includes(headers.etag)) return reply.code(304).send();
  if (prepared.compressible && acceptsGzip(request)) {
    prepared.gzipped ??= gzipSync(body, { level: GZIP_LEVEL });
    return reply.code(status).header("content-encoding", "gzip").send(prepared.gzipped);
  }
  return reply.code(status).send(body);
}

export function createResponder(ctx: Context): Responder {
  const { settings, meter } = ctx;
  const audience = settings.accessToken || settings.holdsPrivate ? "private" : "public";
  const cache = createPageCache<Prepared>(ctx);
  /** A page may differ by its theme, and by whether its reader may change things. */
  const keyOf = (request: FastifyRequest): string =>
    `${themeOf(request)} ${mayChange(settings, request)} ${request.url}`;

  return {
    send(reply, content) {
      const { request } = reply;
      const { scope } = request;
      const policy = policyOf(content, scope?.reads);
      const prepared = prepare(content, policy, audience);
      const holdMs = Math.min(HOLD_MS[policy], settings.refreshMs);
      if (scope && holdMs > 0 && request.method === "GET" && prepared.status === 200)
        cache.set(keyOf(request), prepared, {
          revision: scope.revision,
          subjects: scope.reads.subjects,
          holdMs,
        });
      return write(reply, prepared);
    },
    sendCached(request, reply) {
      const held = request.method === "GET" && cache.get(keyOf(request));
      if (!held) return false;
      meter.storeRead("page", "fresh");
      write(reply, held);
      return true;
    },
  };
}
