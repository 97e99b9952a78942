// One HTTP exchange, within limits of time and speed, with its failures named.
import type { IncomingMessage } from "node:http";
import type { Semaphore } from "async-mutex";
import type { NpmOptions } from "../model/package/registries.ts";
import { type Outgoing, respondTo } from "./redirects.ts";
import { loadHttpClient } from "./send.ts";
import { UpstreamError } from "./upstream-error.ts";

const LONGEST_EXCHANGE_MS = 300_000;
// A reply that brings less than this within the time limit counts as silent.
const LEAST_PROGRESS_BYTES = 2000;
const LARGE_BODY_BYTES = 1_000_000;
const BROKEN_CONNECTION = new Set(["ECONNRESET", "EPIPE"]);

export interface HttpRequest extends Outgoing {
  preempted?: AbortSignal;
  /** A reply that proves large waits for one of these before more of it is read, and holds it until it is dealt with. */
  largeBodies?: Semaphore;
}

export interface HttpReply {
  status: number;
  /** The name is in lower case. */
  header(name: string): string | null;
  /** As sent, so possibly gzipped. */
  body: AsyncIterable<Uint8Array>;
}

/** The connection is dropped when `read` returns, if it left the body unread. */
export type Http = <T>(request: HttpRequest, read: (reply: HttpReply) => Promise<T>) => Promise<T>;

const NOT_FOUND: HttpReply = { status: 404, header: () => null, body: (async function* () {})() };

/** `timeoutMs` is the longest silence, before the reply or within it. */
export function createHttp(options: NpmOptions, timeoutMs: number, closed: AbortSignal): Http {
  return async (request, read) => {
    await loadHttpClient();
    const { label, preempted, largeBodies } = request;
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    let silence = setTimeout(abort, timeoutMs);
    const overall = setTimeout(abort, LONGEST_EXCHANGE_MS);
    closed.addEventListener("abort", abort);
    preempted?.addEventListener("abort", abort);
    if (closed.aborted || preempted?.aborted) abort();
    let unread = false;
    let releaseLargeBody: (() => void) | undefined;

    const explain = (error: unknown, connected: boolean): UpstreamError => {
      if (error instanceof UpstreamError) return error;
      if (preempted?.aborted) return new UpstreamError("busy", `${label} is busy. Try again shortly.`, 1000);
      if (controller.signal.aborted) return new UpstreamError("silent", `${label} did not answer in time.`);
      if (connected) return new UpstreamError("dropped", `${label} cut its reply short.`);
      const code = (error as NodeJS.ErrnoException).code ?? "no connection";
      const failure = BROKEN_CONNECTION.has(code) ? "reset" : "unreachable";
      return new UpstreamError(failure, `${label} cannot be reached (${code}).`);
    };

    async function waitForRoom(semaphore: Semaphore): Promise<void> {
      clearTimeout(silence);
      [, releaseLargeBody] = await semaphore.acquire();
      silence = setTimeout(abort, timeoutMs);
    }

    async function* chunksOf(response: IncomingMessage): AsyncIterable<Uint8Array> {
      let [total, confirmed] = [0, 0];
      silence.refresh();
      try {
        for await (const chunk of response) {
          total += chunk.length;
          if (total > LARGE_BODY_BYTES && largeBodies && !releaseLargeBody) await waitForRoom(largeBodies);
          if (total - confirmed >= LEAST_PROGRESS_BYTES) {
            confirmed = total;
            silence.refresh();
          }
          yield chunk;
        }
        unread = false;
        clearTimeout(silence);
      } catch (error) {
        throw explain(error, true);
      }
    }

    try {
      const response = await respondTo(request, options, controller.signal).catch((error: unknown) => {
        throw explain(error, false);
      });
      if (!response) return await read(NOT_FOUND);
      unread = true;
      const header = (name: string): string | null => response.headers[name]?.toString() ?? null;
      return await read({ status: response.statusCode ?? 0, header, body: chunksOf(response) });
    } finally {
      clearTimeout(silence);
      clearTimeout(overall);
      closed.removeEventListener("abort", abort);
      releaseLargeBody?.();
      if (unread) abort();
    }
  };
}
