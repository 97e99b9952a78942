// A gate and a connection together: what each client calls.

import type { Urgency } from "../runtime/flights.ts";
import type { Gate } from "./gate.ts";
import type { Http, HttpReply, HttpRequest } from "./http.ts";
import { scopedNamesIn } from "./privacy.ts";
import { discard, failureOf, readJson } from "./reply.ts";
import { UpstreamError } from "./upstream-error.ts";

interface Request extends Omit<HttpRequest, "label"> {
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

export function createService(gate: Gate, http: Http, maySend: (subject: string) => boolean): Service {
  const { label } = gate;
  const call: Service["call"] = async (request, urgency, read) => {
    const key = JSON.stringify([request.url, request.body, request.headers]);
    if (![...(request.about ?? []), ...scopedNamesIn(key)].every(maySend))
      throw new UpstreamError("private", `${label} is not asked about private packages.`);
    return gate.run(key, urgency, () => http({ ...request, label }, read));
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
