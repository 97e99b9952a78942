// From the bytes of a reply to a Packument, in a form that can cross from a thread.

import type { PackageName } from "../../model/package/names.ts";
import { type ReleaseIndex, readReleaseIndex } from "../../model/project/release-index.ts";
import { parseJson, unexpectedReply } from "../reply.ts";
import { type Failure, UpstreamError } from "../upstream-error.ts";
import { type Packument, readPackument } from "./packument.ts";

/** What each form of packument is read into. */
export interface Forms {
  full: Packument;
  abbreviated: ReleaseIndex;
}

export type Form = keyof Forms;

export interface PackumentBytes {
  name: PackageName;
  label: string;
  body: Uint8Array;
  /** The most that it may inflate to. */
  limit: number;
  form: Form;
}

export type Decoded = Forms[Form] | { failure: Failure; message: string };

export function decodePackument({ name, label, body, limit, form }: PackumentBytes): Decoded {
  try {
    const raw = parseJson(body, label, limit);
    const packument = form === "full" ? readPackument(raw, name) : readReleaseIndex(raw);
    if (!packument) throw unexpectedReply(label);
    return packument;
  } catch (error) {
    if (error instanceof UpstreamError) return { failure: error.failure, message: error.message };
    throw error;
  }
}
