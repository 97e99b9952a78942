// From the bytes of a reply to a Packument, in a form that can cross from a thread.
import type { PackageName } from "../../model/package/names.ts";
import { parseJson, unexpectedReply } from "../reply.ts";
import { type Failure, UpstreamError } from "../upstream-error.ts";
import { type Packument, readPackument } from "./packument.ts";

export interface PackumentBytes {
  name: PackageName;
  label: string;
  blocks: Uint8Array[];
  /** The most that they may inflate to. */
  limit: number;
}

export type Decoded = Packument | { failure: Failure; message: string };

export function decodePackument({ name, label, blocks, limit }: PackumentBytes): Decoded {
  try {
    const packument = readPackument(parseJson(blocks, label, limit), name);
    if (!packument) throw unexpectedReply(label);
    return packument;
  } catch (error) {
    if (error instanceof UpstreamError) return { failure: error.failure, message: error.message };
    throw error;
  }
}
