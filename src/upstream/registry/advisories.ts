// Security advisories, from a registry's bulk audit route.

import { distinct, fieldsOf, isFields, listOf, textOf, webAddressOf } from "../../model/loose.ts";
import { type Advisory, MALICIOUS_CODE, SEVERITIES } from "../../model/package/advisory.ts";
import type { PackageName } from "../../model/package/names.ts";
import { isRange } from "../../model/package/versions.ts";
import type { Urgency } from "../../runtime/flights.ts";
import type { HttpReply } from "../http.ts";
import { discard, failureOf, readJson, unexpectedReply } from "../reply.ts";
import { JSON_HEADERS, type Service } from "../service.ts";

const NO_AUDIT = [404, 405, 501];

/** Has an entry for every name asked about. `null` when the registry has no advisories. */
export type FetchAdvisories = (
  registry: string,
  versions: ReadonlyMap<PackageName, readonly string[]>,
  urgency: Urgency,
) => Promise<Map<PackageName, Advisory[]> | null>;

function readAdvisory(raw: unknown): Advisory | null {
  const { id, title, url, severity, cwe, vulnerable_versions: affects } = fieldsOf(raw);
  if (!isFields(raw)) return null;
  const range = textOf(affects, 5000);
  return {
    id: textOf(typeof id === "number" ? String(id) : (id ?? url)) ?? "",
    title: textOf(title) ?? "Untitled advisory",
    url: webAddressOf(url),
    // npm's own audit reads an absent severity as high, and an absent range as every version. So is one that cannot be read.
    severity: SEVERITIES.find((known) => known === severity) ?? "high",
    affects: range && isRange(range) ? range : "*",
    ...(listOf(cwe).includes(MALICIOUS_CODE) && { malware: true }),
  };
}

async function readReply(reply: HttpReply, label: string): Promise<unknown> {
  if (reply.status === 200) return readJson(reply, label);
  const bodyBytes = await discard(reply);
  // Verdaccio with its audit switched off answers with an empty 500.
  if (NO_AUDIT.includes(reply.status) || (reply.status === 500 && bodyBytes === 0)) return undefined;
  throw failureOf(reply, label);
}

export const createAdvisories =
  (serviceOf: (registry: string) => Service): FetchAdvisories =>
  async (registry, versions, urgency) => {
    const service = serviceOf(registry);
    const url = `${registry}-/npm/v1/security/advisories/bulk`;
    const request = { url, registry, headers: JSON_HEADERS, body: Object.fromEntries(versions) };
    const raw = await service.call(request, urgency, (reply) => readReply(reply, service.label));
    // GitLab answers `[]` where it does not forward the audit.
    if (raw === undefined || (Array.isArray(raw) && raw.length === 0)) return null;
    if (!isFields(raw) || !Object.values(raw).every(Array.isArray)) throw unexpectedReply(service.label);
    const listed = new Map(Object.entries(raw));
    return new Map(
      [...versions.keys()].map((name) => [name, distinct(listOf(listed.get(name)).map(readAdvisory))]),
    );
  };
