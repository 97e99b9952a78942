// Sends every reply: ETags, compression, cache headers, and a cache of whole replies.
import { createHash } from "node:crypto";
import type { OutgoingHttpHeaders } from "node:http";
import { gzipSync } from "node:zlib";
import type { FastifyReply, FastifyRequest } from "fastify";
import { LRUCache } from "lru-cache";
import type { Context } from "../../../services/context.ts";
import { themeOf } from "../request/theme.ts";
import { SECURITY_HEADERS, TYPES } from "./headers.ts";

const CACHE_BYTES = 24_000_000;
const OPEN_TO_ALL_BYTES = CACHE_BYTES / 4;
const SEEN_KEY_BYTES = 500_000;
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
   * Who may reuse it. `personal`: nobody, as it holds a visitor's state. `changing`: it is stale, random or still
   * loading. `incomplete`: an upstream failed. `settled`: anyone, until the store changes.
   */
  reuse: "personal" | "changing" | "incomplete" | "settled";
  /** How long browsers and proxies may use a settled reply without asking again. */
  maxAgeSeconds?: number;
}

interface Prepared {
  status: number;
  headers: OutgoingHttpHeaders;
  body: Buffer;
  compressible: boolean;
  /** When it leaves the cache. */
  until: number;
  /** Made when it is first asked for. */
  gzipped?: Buffer;
}

export interface Responder {
  send(reply: FastifyReply, content: Content): FastifyReply;
  /** Answers from the cache if it can. Must see every request before its handler does. */
  sendCached(request: FastifyRequest, reply: FastifyReply): boolean;
}

declare module "fastify" {
  interface FastifyRequest {
    /** The store's revision before the handler read anything. */
    revision: number;
  }
}

function prepare(content: Content, audience: "public" | "private", until: number): Prepared {
  const { status = 200, type, reuse, maxAgeSeconds } = content;
  const body = typeof content.body === "string" ? Buffer.from(content.body) : content.body;
  const lifetime = reuse === "settled" && maxAgeSeconds ? `max-age=${maxAgeSeconds}` : "no-cache";
  const storable = status === 200 && reuse !== "personal";
  const headers: OutgoingHttpHeaders = {
    "content-type": type,
    "cache-control": storable ? `${audience}, ${lifetime}` : "no-store",
    vary: type === TYPES.html ? "accept-encoding, cookie" : "accept-encoding",
  };
  if (storable) headers.etag = `W/"${createHash("sha1").update(body).digest("base64url")}"`;
  Object.assign(headers, SECURITY_HEADERS, content.headers);
  // Compressing a secret beside text that the sender chose would leak it.
  const compressible = body.length >= WORTH_COMPRESSING && type !== TYPES.png && reuse !== "personal";
  return { status, headers, body, compressible, until };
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

export function createResponder({ store, settings, now, meter }: Context): Responder {
  const audience = settings.accessToken || settings.holdsPrivate ? "private" : "public";
  const cache = new LRUCache<string, Prepared>({
    maxSize: CACHE_BYTES,
    // It may come to hold a gzipped copy too.
    sizeCalculation: ({ body }, key) => Math.ceil(body.length * 1.3) + key.length + 1000,
  });
  const seenOnce = new LRUCache<string, true>({
    maxSize: SEEN_KEY_BYTES,
    sizeCalculation: (_, key) => key.length + 100,
  });
  let cachedRevision = Number.NaN;
  const keyOf = (request: FastifyRequest): string => `${themeOf(request)} ${request.url}`;

  /** Past a point only what is asked for again gets in, so that a crawler neither evicts pages nor churns the heap. */
  function admits(key: string): boolean {
    if (cache.calculatedSize < OPEN_TO_ALL_BYTES || seenOnce.has(key)) return true;
    seenOnce.set(key, true);
    return false;
  }

  return {
    send(reply, content) {
      const { request } = reply;
      const holds = { settled: LONGEST_HOLD_MS, incomplete: INCOMPLETE_HOLD_MS, changing: 0, personal: 0 };
      const hold = Math.min(holds[content.reuse], settings.refreshMs);
      const prepared = prepare(content, audience, now() + hold);
      const current = request.method === "GET" && request.revision === cachedRevision;
      const key = keyOf(request);
      if (hold > 0 && current && prepared.status === 200 && admits(key)) cache.set(key, prepared);
      return write(reply, prepared);
    },
    sendCached(request, reply) {
      if (request.method !== "GET") return false;
      request.revision = store.db.revision();
      if (request.revision !== cachedRevision) {
        if (cache.size > 0) cache.clear();
        cachedRevision = request.revision;
      }
      const held = cache.get(keyOf(request));
      if (!held || held.until <= now()) return false;
      meter.storeRead("page", "fresh");
      write(reply, held);
      return true;
    },
  };
}
