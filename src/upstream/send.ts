// One request to one address, with npm's proxy, certificates and credentials. npm's own fetch is not used, since it
// takes in a whole reply however slowly that is read.
import { readFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import type { NpmOptions } from "../model/package/registries.ts";
import { lazy } from "../runtime/lazy.ts";

export interface Message {
  url: string;
  headers?: Record<string, string>;
  /** Sent as JSON, by POST. */
  body?: unknown;
  /** For a POST without a body. */
  method?: "POST";
  /** The registry whose credentials to use. They go to its origin and no other. */
  registry?: string;
  /** Goes to the origin of `url` and no other. */
  bearer?: string;
  /** Leaves the token or password off. */
  anonymous?: boolean;
}

/** Loaded on first use, since a command that the store can answer never needs it. */
export const loadHttpClient = lazy(async () => {
  const [http, https, { getAgent }, auth, { rootCertificates }] = await Promise.all([
    import("node:http"),
    import("node:https"),
    import("@npmcli/agent"),
    import("npm-registry-fetch/lib/auth.js"),
    import("node:tls"),
  ]);
  return { http, https, getAgent, getAuth: auth.default, rootCertificates };
});

interface Credentials {
  authorization?: string;
  cert?: unknown;
  key?: unknown;
}

async function credentialsFor(url: URL, message: Message, options: NpmOptions): Promise<Credentials> {
  if (url.origin !== new URL(message.registry ?? message.url).origin) return {};
  if (!message.registry) return message.bearer ? { authorization: `Bearer ${message.bearer}` } : {};
  const { getAuth } = await loadHttpClient();
  const { token, auth, cert, key } = getAuth(url.href, { ...options, registry: message.registry });
  const authorization = token ? `Bearer ${token}` : auth ? `Basic ${auth}` : undefined;
  return { authorization, cert: cert ?? options.cert, key: key ?? options.key };
}

export const carriesCredentials = async (message: Message, options: NpmOptions): Promise<boolean> =>
  (await credentialsFor(new URL(message.url), message, options)).authorization !== undefined;

function extraCertificates(): string[] {
  try {
    return [readFileSync(process.env.NODE_EXTRA_CA_CERTS ?? "", "utf8")];
  } catch {
    // Node has warned about it at its start.
    return [];
  }
}

const widenedTrust = new WeakMap<NpmOptions, string[]>();

/** For a registry, `cafile` and `strict-ssl` hold as in npm. Any other service is always verified, and `cafile` adds to its trust. */
async function trustFor(
  message: Message,
  options: NpmOptions,
): Promise<{ ca: unknown; rejectUnauthorized: boolean }> {
  if (message.registry) return { ca: options.ca, rejectUnauthorized: options.strictSSL !== false };
  const own = [options.ca ?? []].flat().filter(Boolean) as string[];
  if (own.length === 0) return { ca: undefined, rejectUnauthorized: true };
  const { rootCertificates } = await loadHttpClient();
  const ca = widenedTrust.get(options) ?? [...rootCertificates, ...extraCertificates(), ...own];
  widenedTrust.set(options, ca);
  return { ca, rejectUnauthorized: true };
}

/** `url` is the message's own, or where it was redirected to. */
export async function send(
  url: URL,
  message: Message,
  options: NpmOptions,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const { http, https, getAgent } = await loadHttpClient();
  const { authorization, cert, key } = await credentialsFor(url, message, options);
  const body = message.body === undefined ? undefined : JSON.stringify(message.body);
  const headers = {
    accept: "*/*",
    "user-agent": "pkgstats",
    ...(body && { "content-type": "application/json", "content-length": Buffer.byteLength(body) }),
    ...(authorization && !message.anonymous && { authorization }),
    ...message.headers,
  };
  const tls = { ...(await trustFor(message, options)), cert, key };
  const agent = getAgent(url.href, {
    ...tls,
    // The gates limit how many are under way, and several share an origin.
    maxSockets: Number.POSITIVE_INFINITY,
    proxy: options.httpsProxy || options.proxy,
    noProxy: options.noProxy || undefined,
    localAddress: options.localAddress,
  });
  const { request } = url.protocol === "https:" ? https : http;
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    // A request that is still connecting would report the abort only once it has connected.
    signal.addEventListener("abort", () => reject(signal.reason));
    request(url, {
      ...(tls as object),
      method: message.method ?? (body ? "POST" : "GET"),
      headers,
      agent,
      signal,
    })
      .on("response", (response) => resolve(response.on("error", () => {})))
      .on("error", reject)
      .end(body);
  });
}
