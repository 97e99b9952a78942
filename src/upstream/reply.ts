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

/** Blocks that own their memory, so that they can move to a thread without a copy. */
export async function readBlocks(reply: HttpReply, label: string, limit: number): Promise<Uint8Array[]> {
  if (Number(reply.header("content-length")) > limit) throw tooLarge(label, limit);
  const blocks: Uint8Array[] = [];
  let chunks: Uint8Array[] = [];
  let [total, sealed] = [0, 0];
  const seal = (): void => {
    const block = Buffer.concat(chunks);
    // A small Buffer is a slice of a pool that others use.
    blocks.push(block.length === block.buffer.byteLength ? block : new Uint8Array(block));
    [chunks, sealed] = [[], total];
  };
  for await (const chunk of reply.body) {
    total += chunk.length;
    if (total > limit) throw tooLarge(label, limit);
    chunks.push(chunk);
    if (total - sealed < BLOCK_BYTES) continue;
    seal();
    await sleep(PAUSE_AFTER_BLOCK_MS);
  }
  seal();
  return blocks;
}

/** Gzip is told by its first bytes: some replies are compressed without saying so. */
export function parseJson(blocks: readonly Uint8Array[], label: string, limit: number): unknown {
  const bytes = Buffer.concat(blocks);
  try {
    const gzipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return JSON.parse(
      new TextDecoder().decode(gzipped ? gunzipSync(bytes, { maxOutputLength: limit }) : bytes),
    );
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooLarge(label, limit);
    throw unexpectedReply(label);
  }
}

export const unexpectedReply = (label: string): UpstreamError =>
  new UpstreamError("bad-reply", `${label} sent a reply that could not be read.`);

export const readJson = async (reply: HttpReply, label: string): Promise<unknown> =>
  parseJson(await readBlocks(reply, label, MAX_JSON_BYTES), label, MAX_JSON_BYTES);

/** Reads a short body to its end, which keeps the connection for the next request, and gives its size. */
export const discard = (reply: HttpReply): Promise<number | null> =>
  readBlocks(reply, "", 100_000).then(
    ([block]) => block?.length ?? 0,
    () => null,
  );
