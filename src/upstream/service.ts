// A gate and a connection together: what each client calls.
import type { Urgency } from "../runtime/flights.ts";
import type { Gate } from "./gate.ts";
import type { Http, HttpReply, HttpRequest } from "./http.ts";
import { discard, failureOf, readJson } from "./reply.ts";

type Request = Omit<HttpRequest, "label">;

export interface Service {
  readonly label: string;
  call<T>(request: Request, urgency: Urgency, read: (reply: HttpReply) => Promise<T>): Promise<T>;
  /** The JSON of a 200, or `undefined` for a status in `absent`. Any other status is an `UpstreamError`. */
  json(request: Request, urgency: Urgency, absent?: readonly number[]): Promise<unknown>;
}

export const JSON_HEADERS = { accept: "application/json", "accept-encoding": "gzip" };

export function createService(gate: Gate, http: Http): Service {
  const { label } = gate;
  const call: Service["call"] = (request, urgency, read) =>
    gate.run(JSON.stringify([request.url, request.body, request.headers]), urgency, () =>
      http({ ...request, label }, read),
    );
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
