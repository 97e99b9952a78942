// From a request to the response that counts: redirects are followed safely, and refused credentials are left off.
import type { IncomingMessage } from "node:http";
import type { NpmOptions } from "../model/package/registries.ts";
import { carriesCredentials, type Message, send } from "./send.ts";
import { UpstreamError } from "./upstream-error.ts";

const MAX_REDIRECTS = 5;

export interface Outgoing extends Message {
  /** Starts a sentence about the service. */
  label: string;
  /** A redirect to such an address is not followed, and counts as "not found". */
  isOffLimits?(url: URL): boolean;
  /** Whether it asks for something public, which credentials that are refused must not keep from us. */
  isPublic?: boolean;
}

async function follow(
  request: Outgoing,
  options: NpmOptions,
  signal: AbortSignal,
): Promise<IncomingMessage | null> {
  let url: URL | null = new URL(request.url);
  for (let hops = 0; url && /^https?:$/.test(url.protocol) && hops <= MAX_REDIRECTS; hops++) {
    if (hops > 0 && request.isOffLimits?.(url)) return null;
    const response: IncomingMessage = await send(url, request, options, signal);
    const { statusCode = 0, headers } = response;
    const location = statusCode >= 301 && statusCode <= 308 && statusCode !== 304 && headers.location;
    if (!location) return response;
    response.resume();
    url = URL.parse(location, url.href);
  }
  throw new UpstreamError("bad-reply", `${request.label} sent a redirect that cannot be followed.`);
}

/** GitHub answers 403 for its rate limit too. */
const refusesCredentials = ({ statusCode, headers }: IncomingMessage): boolean =>
  statusCode === 401 ||
  (statusCode === 403 && headers["x-ratelimit-remaining"] !== "0" && !headers["retry-after"]);

/** `null` for a redirect that is off limits. */
export async function respondTo(
  request: Outgoing,
  options: NpmOptions,
  signal: AbortSignal,
): Promise<IncomingMessage | null> {
  const response = await follow(request, options, signal);
  if (!response || !request.isPublic || !refusesCredentials(response)) return response;
  if (!(await carriesCredentials(request, options))) return response;
  const anonymous = await follow({ ...request, anonymous: true }, options, signal);
  // An anonymous 404 may hide a private package, so only a success counts.
  const succeeded = anonymous && (anonymous.statusCode ?? 500) < 400;
  (succeeded ? response : anonymous)?.destroy();
  return succeeded ? anonymous : response;
}
