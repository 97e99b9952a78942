// A gate and a connection together: what each client calls.

import { Semaphore } from "async-mutex";
import type { Urgency } from "../runtime/flights.ts";
import type { Gate } from "./gate.ts";
import type { Http, HttpReply } from "./http.ts";
import { scopedNamesIn } from "./privacy.ts";
import { discard, failureOf, readJson } from "./reply.ts";
import type { Message } from "./send.ts";
import { UpstreamError } from "./upstream-error.ts";

interface Request extends Message {
  /** The packages or `@accounts` that it names. Scoped names in its address or body count without being listed. */
  about?: readonly string[];
}

export interface Service {
  readonly label: string;
  call<T>(request: Request, urgency: Urgency, read: (reply: HttpReply) => Promise<T>): Promise<T>;
  /** The JSON of a 200, or `undefined` for a status in `absent`. Any other status is an `UpstreamError`. */
  json(request: Request, urgency: Urgency, absent?: readonly number[]): Promise<unknown>;
}

export const JSON_HEADERS = { accept: "application/json", "accept-encoding": "gzip" };

/** What one service may hear. */
export interface Confidentiality {
  maySend(subject: string): boolean;
  isPrivate(subject: string): boolean;
  /** Whether a redirect to this address would take the request to a public registry that must not hear of it. */
  wouldLeak(url: URL, namesPrivate: boolean): boolean;
}

// Each may be 100 MB or more, and a packument takes several times its size while it is parsed.
const LARGE_BODIES_AT_ONCE = 2;

export function createService(gate: Gate, http: Http, rules: Confidentiality): Service {
  const { label } = gate;
  const largeBodies = new Semaphore(LARGE_BODIES_AT_ONCE);
  const call: Service["call"] = async (request, urgency, read) => {
    const key = JSON.stringify([request.url, request.body, request.headers]);
    const named = [...(request.about ?? []), ...scopedNamesIn(key)];
    if (!named.every(rules.maySend))
      throw new UpstreamError("private", `${label} is not asked about private packages.`);
    const isPublic = !named.some(rules.isPrivate);
    const isOffLimits = (url: URL): boolean => rules.wouldLeak(url, !isPublic);
    return gate.run(key, urgency, (preempted) =>
      http({ ...request, label, isPublic, isOffLimits, preempted, largeBodies }, read),
    );
  };
  return {
    label,
    call,
    json: (request, urgency, absent = []) =>
      call({ ...request, headers: { ...JSON_HEADERS, ...request.headers } }, urgency, async (reply) => {
        if (reply.status === 200) return readJson(reply, label);
        await discard(reply);
        if (absent.includes(reply.status)) return undefined;
        throw failureOf(reply, label);
      }),
  };
}
