// Reading a reply: its status first, since any error body may be HTML, then JSON within a limit.
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { formatBytes } from "../model/text/format.ts";
import type { HttpReply } from "./http.ts";
import { UpstreamError } from "./upstream-error.ts";

const BLOCK_BYTES = 1 << 19;
// A fast upstream would fill every turn of the event loop, and a page takes several turns.
const PAUSE_AFTER_BLOCK_MS = 5;
const MAX_JSON_BYTES = 32_000_000;

export function retryAfterOf(reply: HttpReply): number | undefined {
  const header = reply.header("retry-after");
  if (!header) return undefined;
  const ms = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return ms > 0 ? ms : undefined;
}

export function failureOf(reply: HttpReply, label: string): UpstreamError {
  const { status } = reply;
  if (status === 429)
    return new UpstreamError("throttled", `${label} is limiting our requests.`, retryAfterOf(reply));
  return status === 401 || status === 403
    ? new UpstreamError(
        "denied",
        `${label} refused access (${status}). Check the token that it is read with.`,
      )
    : new UpstreamError("bad-reply", `${label} answered with an error (${status}).`);
}

const tooLarge = (label: string, limit: number): UpstreamError =>
  new UpstreamError("too-large", `${label} sent more than the ${formatBytes(limit)} that this site reads.`);

/** The bytes own their memory, so they can move to a thread without a copy. A large body's memory grows in place. */
export async function readBody(reply: HttpReply, label: string, limit: number): Promise<Uint8Array> {
  if (Number(reply.header("content-length")) > limit) throw tooLarge(label, limit);
  const chunks: Uint8Array[] = [];
  let large: ArrayBuffer | undefined;
  let [total, pausedAt] = [0, 0];
  for await (const chunk of reply.body) {
    total += chunk.length;
    if (total > limit) throw tooLarge(label, limit);
    chunks.push(chunk);
    if (total - pausedAt < BLOCK_BYTES) continue;
    large = append(large ?? new ArrayBuffer(0, { maxByteLength: limit }), chunks.splice(0));
    pausedAt = total;
    await sleep(PAUSE_AFTER_BLOCK_MS);
  }
  return large ? new Uint8Array(append(large, chunks), 0, total) : new Uint8Array(Buffer.concat(chunks));
}

function append(buffer: ArrayBuffer, chunks: readonly Uint8Array[]): ArrayBuffer {
  for (const chunk of chunks) {
    const at = buffer.byteLength;
    buffer.resize(at + chunk.length);
    new Uint8Array(buffer, at, chunk.length).set(chunk);
  }
  return buffer;
}

/** Gzip is told by its first bytes: some replies are compressed without saying so. A large body's memory is freed. */
export function parseJson(bytes: Uint8Array, label: string, limit: number): unknown {
  try {
    const gzipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
    const text = new TextDecoder().decode(gzipped ? gunzipSync(bytes, { maxOutputLength: limit }) : bytes);
    if ((bytes.buffer as ArrayBuffer).resizable) (bytes.buffer as ArrayBuffer).resize(0);
    return JSON.parse(text);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooLarge(label, limit);
    throw unexpectedReply(label);
  }
}

export const unexpectedReply = (label: string): UpstreamError =>
  new UpstreamError("bad-reply", `${label} sent a reply that could not be read.`);

export const readJson = async (reply: HttpReply, label: string): Promise<unknown> =>
  parseJson(await readBody(reply, label, MAX_JSON_BYTES), label, MAX_JSON_BYTES);

/** Reads a short body to its end, which keeps the connection for the next request, and gives its size. */
export const discard = (reply: HttpReply): Promise<number | null> =>
  readBody(reply, "", 100_000).then(
    ({ length }) => length,
    () => null,
  );
