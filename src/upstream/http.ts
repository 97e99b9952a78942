// One HTTP exchange with a time limit, failures named, and redirects followed safely.
import type { IncomingMessage } from "node:http";
import type { NpmOptions } from "../model/package/registries.ts";
import { loadHttpClient, type Message, send } from "./send.ts";
import { UpstreamError } from "./upstream-error.ts";

const MAX_REDIRECTS = 5;
const LONGEST_EXCHANGE_MS = 300_000;
const BROKEN_CONNECTION = new Set(["ECONNRESET", "EPIPE"]);

export interface HttpRequest extends Message {
  /** Starts a sentence about the service. */
  label: string;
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

async function follow(
  request: HttpRequest,
  options: NpmOptions,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  let url: URL | null = new URL(request.url);
  for (let hops = 0; url && /^https?:$/.test(url.protocol) && hops <= MAX_REDIRECTS; hops++) {
    const response: IncomingMessage = await send(url, request, options, signal);
    const { statusCode = 0, headers } = response;
    const location = statusCode >= 301 && statusCode <= 308 && headers.location;
    if (!location) return response;
    response.resume();
    url = URL.parse(location, url.href);
  }
  throw new UpstreamError("bad-reply", `${request.label} sent a redirect that cannot be followed.`);
}

/** `timeoutMs` is the longest silence, before the reply or within it. */
export function createHttp(options: NpmOptions, timeoutMs: number, closed: AbortSignal): Http {
  return async (request, read) => {
    await loadHttpClient();
    const { label } = request;
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const silence = setTimeout(abort, timeoutMs);
    const overall = setTimeout(abort, LONGEST_EXCHANGE_MS);
    closed.addEventListener("abort", abort);
    if (closed.aborted) abort();
    let unread = false;

    const explain = (error: unknown, connected: boolean): UpstreamError => {
      if (error instanceof UpstreamError) return error;
      if (controller.signal.aborted) return new UpstreamError("silent", `${label} did not answer in time.`);
      if (connected) return new UpstreamError("dropped", `${label} cut its reply short.`);
      const code = (error as NodeJS.ErrnoException).code ?? "no connection";
      const failure = BROKEN_CONNECTION.has(code) ? "reset" : "unreachable";
      return new UpstreamError(failure, `${label} cannot be reached (${code}).`);
    };

    async function* chunksOf(response: IncomingMessage): AsyncIterable<Uint8Array> {
      try {
        for await (const chunk of response) {
          silence.refresh();
          yield chunk;
        }
        unread = false;
      } catch (error) {
        throw explain(error, true);
      }
    }

    try {
      const response = await follow(request, options, controller.signal).catch((error: unknown) => {
        throw explain(error, false);
      });
      unread = true;
      const header = (name: string): string | null => response.headers[name]?.toString() ?? null;
      return await read({ status: response.statusCode ?? 0, header, body: chunksOf(response) });
    } finally {
      clearTimeout(silence);
      clearTimeout(overall);
      closed.removeEventListener("abort", abort);
      if (unread) abort();
    }
  };
}
