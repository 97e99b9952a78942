// Fetches packuments. Large ones are read in a thread, so that other pages keep being served.
import type { PackageName } from "../../model/package/names.ts";
import { type Registries, registryOf } from "../../model/package/registries.ts";
import type { Urgency } from "../../runtime/flights.ts";
import type { Pool, Task } from "../../runtime/pool.ts";
import { discard, failureOf, readBody, unexpectedReply } from "../reply.ts";
import { JSON_HEADERS, type Service } from "../service.ts";
import { UpstreamError } from "../upstream-error.ts";
import type { Packument } from "./packument.ts";
import {
  type Decoded,
  decodePackument,
  type Form,
  type Forms,
  type PackumentBytes,
} from "./packument-bytes.ts";

const MAX_PACKUMENT_BYTES = 100_000_000;
const LARGEST_ON_MAIN_THREAD = 400_000;

const DECODE: Task<PackumentBytes, Decoded> = {
  worker: "packument-worker",
  beside: import.meta.url,
  timeoutMs: 120_000,
  memoryMb: 1024,
};

const ACCEPT: Record<Form, string> = {
  full: JSON_HEADERS.accept,
  abbreviated: "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8",
};

export type PackumentReply<T = Packument> =
  | { status: "found"; packument: T; etag: string | null }
  | { status: "unchanged" }
  /** A registry says so in JSON, or with no body. A web page comes from something in between. */
  | { status: "missing"; isWebPage: boolean };

export interface Packuments {
  fetch(name: PackageName, etag: string | null, urgency: Urgency): Promise<PackumentReply>;
  /** The abbreviated form, which is a small part of the size. */
  fetchIndex(
    name: PackageName,
    etag: string | null,
    urgency: Urgency,
  ): Promise<PackumentReply<Forms["abbreviated"]>>;
}

/** `null` when the packument is too large for the main thread, packed or once inflated. */
function decodeIfSmall(input: PackumentBytes): Decoded | null {
  if (input.body.length > LARGEST_ON_MAIN_THREAD) return null;
  const decoded = decodePackument({ ...input, limit: LARGEST_ON_MAIN_THREAD });
  return "failure" in decoded && decoded.failure === "too-large" ? null : decoded;
}

export function createPackuments(
  registries: Registries,
  serviceOf: (registry: string) => Service,
  pool: Pool,
): Packuments {
  function decodeInThread(input: PackumentBytes, urgency: Urgency): Promise<Decoded> {
    const transfer = [input.body.buffer as ArrayBuffer];
    // It may be gzipped, and is known to be larger than this.
    const bytes = Math.max(input.body.length, LARGEST_ON_MAIN_THREAD);
    return pool.run(DECODE, input, { transfer, bytes, urgency }).catch(() => {
      throw unexpectedReply(input.label);
    });
  }

  async function decode(input: PackumentBytes, urgency: Urgency): Promise<Forms[Form]> {
    const decoded = decodeIfSmall(input) ?? (await decodeInThread(input, urgency));
    if ("failure" in decoded) throw new UpstreamError(decoded.failure, decoded.message);
    return decoded;
  }

  const fetcher =
    <F extends Form>(form: F) =>
    (name: PackageName, etag: string | null, urgency: Urgency): Promise<PackumentReply<Forms[F]>> => {
      const registry = registryOf(registries, name);
      const { call, label } = serviceOf(registry);
      const headers = { ...JSON_HEADERS, accept: ACCEPT[form], ...(etag && { "if-none-match": etag }) };
      return call(
        { url: registry + name.replace("/", "%2f"), registry, headers, about: [name] },
        urgency,
        async (reply) => {
          if (reply.status === 200) {
            const body = await readBody(reply, label, MAX_PACKUMENT_BYTES);
            return {
              status: "found",
              packument: (await decode(
                { name, label, body, limit: MAX_PACKUMENT_BYTES, form },
                urgency,
              )) as Forms[F],
              etag: reply.header("etag"),
            };
          }
          const bodyBytes = await discard(reply);
          if (reply.status === 304 && etag) return { status: "unchanged" };
          if (reply.status === 404)
            return {
              status: "missing",
              isWebPage: bodyBytes !== 0 && /html/.test(reply.header("content-type") ?? ""),
            };
          throw failureOf(reply, label);
        },
      );
    };

  return { fetch: fetcher("full"), fetchIndex: fetcher("abbreviated") };
}
