// Fetches packuments. Large ones are read in a thread, so that other pages keep being served.
import type { PackageName } from "../../model/names.ts";
import { type Registries, registryOf } from "../../model/registries.ts";
import type { Urgency } from "../../runtime/flights.ts";
import { createTaskWorker } from "../../runtime/worker.ts";
import { discard, failureOf, readBlocks } from "../reply.ts";
import { JSON_HEADERS, type Service } from "../service.ts";
import { UpstreamError } from "../upstream-error.ts";
import type { Packument } from "./packument.ts";
import {
  type Decoded,
  decodePackument,
  MAX_PACKUMENT_BYTES,
  type PackumentBytes,
} from "./packument-bytes.ts";

const LARGEST_ON_MAIN_THREAD = 400_000;

export type PackumentReply =
  | { status: "found"; packument: Packument; etag: string | null }
  | { status: "unchanged" }
  | { status: "missing" };

export interface Packuments {
  fetch(name: PackageName, etag: string | null, urgency: Urgency): Promise<PackumentReply>;
  close(): Promise<void>;
}

/** Gzip's last four bytes state the unpacked size. */
function unpackedSize(blocks: readonly Uint8Array[]): number {
  const size = blocks.reduce((sum, block) => sum + block.length, 0);
  const [only] = blocks;
  if (!only || only.length !== size || size < 4 || only[0] !== 0x1f) return size;
  return Math.max(size, new DataView(only.buffer).getUint32(size - 4, true));
}

export function createPackuments(
  registries: Registries,
  serviceOf: (registry: string) => Service,
): Packuments {
  const worker = createTaskWorker<PackumentBytes, Decoded>({
    name: "packument-worker",
    beside: import.meta.url,
    timeoutMs: 120_000,
  });

  async function decode(input: PackumentBytes): Promise<Packument> {
    const buffers = input.blocks.map((block) => block.buffer as ArrayBuffer);
    const small = unpackedSize(input.blocks) <= LARGEST_ON_MAIN_THREAD;
    const decoded = small ? decodePackument(input) : await worker.run(input, buffers);
    if ("failure" in decoded) throw new UpstreamError(decoded.failure, decoded.message);
    return decoded;
  }

  return {
    close: worker.close,
    fetch(name, etag, urgency) {
      const registry = registryOf(registries, name);
      const { call, label } = serviceOf(registry);
      const headers = { ...JSON_HEADERS, ...(etag && { "if-none-match": etag }) };
      return call({ url: registry + name.replace("/", "%2f"), registry, headers }, urgency, async (reply) => {
        if (reply.status === 200) {
          const blocks = await readBlocks(reply, label, MAX_PACKUMENT_BYTES);
          return {
            status: "found",
            packument: await decode({ name, label, blocks }),
            etag: reply.header("etag"),
          };
        }
        await discard(reply);
        if (reply.status === 304 && etag) return { status: "unchanged" };
        if (reply.status === 404) return { status: "missing" };
        throw failureOf(reply, label);
      });
    },
  };
}
