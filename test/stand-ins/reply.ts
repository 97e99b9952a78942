// Requests and replies of the stand-ins, as plain values.
import { type IncomingHttpHeaders, STATUS_CODES } from "node:http";

export interface RecordedRequest {
  method: string;
  /** Path and query, as sent. */
  url: string;
  /** Percent-decoded, without the query. */
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  /** Gunzipped when it came gzipped. */
  body: string;
  /** `performance.now()` on arrival. */
  at: number;
  /** Set once answered. */
  status?: number;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  json?: unknown;
  body?: string | Uint8Array;
}

/** A string must equal the decoded path; a pattern is tried on the decoded path and query. */
export type Match = string | RegExp | ((request: RecordedRequest) => boolean);

export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function matches(match: Match | undefined, request: RecordedRequest): boolean {
  if (match === undefined) return true;
  if (typeof match === "string") return request.path === decode(match);
  return typeof match === "function" ? match(request) : decode(request.url).search(match) >= 0;
}

export const errorReply = (status: number, error: string): Reply => ({ status, json: { error } });

export function htmlReply(status: number, headers: Record<string, string> = {}): Reply {
  const title = `${status} ${STATUS_CODES[status]}`;
  return {
    status,
    headers: { "content-type": "text/html", ...headers },
    body: `<!doctype html><html><head><title>${title}</title></head><body><h1>${title}</h1></body></html>`,
  };
}
