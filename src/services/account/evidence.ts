// The stored evidence on packages. It is worked out from other resources, and saves a page reading them all.
import type {
  CodeEvidence,
  Coverage,
  InstallEvidence,
  RegistryEvidence,
} from "../../model/attention/evidence.ts";
import type { Format1Verdict } from "../../model/attention/format-1.ts";
import type { Lookup } from "../../model/lookup.ts";
import type { PackageName } from "../../model/package/names.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import type { Context } from "../context.ts";
import type { Pinned } from "../package/advisories.ts";
import { type DocumentType, defineDocument, readManyStored } from "../resources/stored.ts";

const ofPackage = <T>(kind: string): DocumentType<PackageName, T> =>
  defineDocument({ kind: jsonKind<T>(kind), subject: (name: PackageName) => name });

export const REGISTRY_EVIDENCE = ofPackage<RegistryEvidence>("registry-evidence");
export const INSTALL_EVIDENCE = ofPackage<InstallEvidence>("install-evidence");
export const CODE_EVIDENCE = ofPackage<CodeEvidence>("code-evidence");
/** What a fresh install brings, for the alarm to audit. */
export const INSTALLED = ofPackage<Pinned[]>("installed");
export const LINE_DEPENDENTS = ofPackage<Record<string, PackageName[]>>("line-dependents");
/** Only ever read. */
export const FORMAT_1_VERDICT = ofPackage<Format1Verdict>("health");

export async function storedValues<Key, T>(
  ctx: Context,
  type: DocumentType<Key, T>,
  keys: readonly Key[],
): Promise<Map<Key, T>> {
  return new Map([...(await readManyStored(ctx, type, keys))].map(([key, { value }]) => [key, value]));
}

/** For a caller that waits for fresh answers, a stale one is one whose refresh failed. */
export const hasFailed = (lookup: Lookup<unknown> | undefined): boolean =>
  lookup?.status === "unavailable" || (lookup?.status === "found" && lookup.stale);

export const coverageOf = (lookups: readonly (Lookup<unknown> | undefined)[]): Coverage =>
  lookups.some(hasFailed)
    ? "stale"
    : lookups.every((each) => each?.status === "found")
      ? "complete"
      : "partial";
