// One HTTP exchange with npm's proxy, certificates and credentials, a time limit, and redirects followed safely.
import type { FetchOptions } from "make-fetch-happen";
import type { NpmOptions } from "../model/registries.ts";
import { lazy } from "../runtime/lazy.ts";
import { UpstreamError } from "./upstream-error.ts";

const MAX_REDIRECTS = 5;
const LONGEST_EXCHANGE_MS = 300_000;
const BROKEN_CONNECTION = new Set(["ECONNRESET", "EPIPE"]);

export interface HttpRequest {
  url: string;
  /** Starts a sentence about the service. */
  label: string;
  headers?: Record<string, string>;
  /** Sent as JSON, by POST. */
  body?: unknown;
  /** The registry whose credentials to use. They go to its origin and no other. */
  registry?: string;
  /** Goes to the origin of `url` and no other. */
  bearer?: string;
}

export interface HttpReply {
  status: number;
  header(name: string): string | null;
  /** As sent, so possibly gzipped. */
  body: AsyncIterable<Uint8Array>;
}

/** The connection is dropped when `read` returns, if it left the body unread. */
export type Http = <T>(request: HttpRequest, read: (reply: HttpReply) => Promise<T>) => Promise<T>;

/** Loaded on first use, since a command that the store can answer never needs it. */
export const loadHttpClient = lazy(async () => {
  const [client, auth] = await Promise.all([
    import("make-fetch-happen"),
    import("npm-registry-fetch/lib/auth.js"),
  ]);
  return { fetch: client.default, getAuth: auth.default };
});

interface Credentials {
  authorization?: string;
  cert?: unknown;
  key?: unknown;
}

async function credentialsFor(url: URL, request: HttpRequest, options: NpmOptions): Promise<Credentials> {
  if (url.origin !== new URL(request.registry ?? request.url).origin) return {};
  if (!request.registry) return request.bearer ? { authorization: `Bearer ${request.bearer}` } : {};
  const { getAuth } = await loadHttpClient();
  const { token, auth, cert, key } = getAuth(url.href, { ...options, registry: request.registry });
  const authorization = token ? `Bearer ${token}` : auth ? `Basic ${auth}` : undefined;
  return { authorization, cert: cert ?? options.cert, key: key ?? options.key };
}

async function send(
  url: URL,
  request: HttpRequest,
  options: NpmOptions,
  signal: AbortSignal,
): Promise<Response> {
  const { fetch } = await loadHttpClient();
  const { authorization, cert, key } = await credentialsFor(url, request, options);
  const body = request.body === undefined ? undefined : JSON.stringify(request.body);
  const init = {
    method: body ? "POST" : "GET",
    body,
    headers: {
      "user-agent": "pkgstats",
      ...(body && { "content-type": "application/json" }),
      ...(authorization && { authorization }),
      ...request.headers,
    },
    signal,
    redirect: "manual",
    retry: false,
    compress: false,
    // The gates limit how many are under way, and several share an origin.
    maxSockets: Number.POSITIVE_INFINITY,
    proxy: options.httpsProxy || options.proxy,
    noProxy: options.noProxy || undefined,
    strictSSL: options.strictSSL,
    localAddress: options.localAddress,
    ca: options.ca,
    cert,
    key,
  };
  return (await fetch(url.href, init as FetchOptions)) as unknown as Response;
}

async function follow(request: HttpRequest, options: NpmOptions, signal: AbortSignal): Promise<Response> {
  let url: URL | null = new URL(request.url);
  for (let hops = 0; url && /^https?:$/.test(url.protocol) && hops <= MAX_REDIRECTS; hops++) {
    const response: Response = await send(url, request, options, signal);
    const location = response.status >= 301 && response.status <= 308 && response.headers.get("location");
    if (!location) return response;
    (response.body as unknown as NodeJS.ReadableStream).on("error", () => {}).resume();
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

    async function* chunksOf(response: Response): AsyncIterable<Uint8Array> {
      try {
        for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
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
      (response.body as unknown as NodeJS.ReadableStream).on("error", () => {});
      const header = (name: string): string | null => response.headers.get(name);
      return await read({ status: response.status, header, body: chunksOf(response) });
    } finally {
      clearTimeout(silence);
      clearTimeout(overall);
      closed.removeEventListener("abort", abort);
      if (unread) abort();
    }
  };
}
