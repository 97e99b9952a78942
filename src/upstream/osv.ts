// Advisories and malware reports from OSV.
import { LRUCache } from "lru-cache";
import pMap from "p-map";
import { distinct, fieldsOf, listOf, textOf, webAddressOf } from "../model/loose.ts";
import { type Advisory, MALICIOUS_CODE, SEVERITIES } from "../model/package/advisory.ts";
import type { PackageName } from "../model/package/names.ts";
import { isAffected } from "../model/package/versions.ts";
import type { Urgency } from "../runtime/flights.ts";
import { unexpectedReply } from "./reply.ts";
import type { Service } from "./service.ts";

interface Pin {
  name: PackageName;
  version: string;
}

/** One list for each of up to `OSV_BATCH_SIZE` versions, in their order. */
export type FetchOsv = (pins: readonly Pin[], urgency: Urgency) => Promise<Advisory[][]>;

export const OSV_BATCH_SIZE = 1000;
const MOST_PAGES = 20;
const MOST_LISTED_VERSIONS = 200;

/** Events come in order: each `introduced` opens a span, and `fixed` or `last_affected` closes it. */
function spansOf(range: unknown): string[] {
  const spans: string[] = [];
  for (const event of listOf(fieldsOf(range).events).map(fieldsOf)) {
    const [from, before, upTo] = [event.introduced, event.fixed, event.last_affected].map((each) =>
      textOf(each),
    );
    if (from) spans.push(from === "0" ? "" : `>=${from}`);
    else if ((before || upTo) && spans.length > 0)
      spans.push(`${spans.pop()} ${before ? `<${before}` : `<=${upTo}`}`);
  }
  return spans.map((span) => span.trim() || "*");
}

/** A malware report may list versions and no range. OSV has said that it covers `version`, so the result does. */
function affectedRange(affected: unknown, { name, version }: Pin): string {
  const parts = listOf(affected)
    .map(fieldsOf)
    .filter((each) => fieldsOf(each.package).name === name && fieldsOf(each.package).ecosystem === "npm")
    .flatMap(({ ranges, versions }) => {
      const spans = listOf(ranges).flatMap((range) => (fieldsOf(range).type === "GIT" ? [] : spansOf(range)));
      const listed = distinct(listOf(versions).map((each) => textOf(each)));
      return [
        ...spans,
        ...listed
          .filter((each) => !spans.some((span) => isAffected(each, span)))
          .slice(0, MOST_LISTED_VERSIONS),
      ];
    });
  return (parts.some((part) => isAffected(version, part)) ? parts : [...parts, version]).join(" || ");
}

function readRecord(id: string, raw: unknown, pin: Pin): Advisory[] {
  const { summary, aliases, withdrawn, affected, references, database_specific: specific } = fieldsOf(raw);
  if (withdrawn) return [];
  const others = distinct(listOf(aliases).map((alias) => textOf(alias)));
  const { severity, cwe_ids: weaknesses } = fieldsOf(specific);
  const malware =
    [id, ...others].some((each) => each.startsWith("MAL-")) || listOf(weaknesses).includes(MALICIOUS_CODE);
  const rated = textOf(severity)?.toLowerCase().replace("medium", "moderate");
  const page = listOf(references)
    .map(fieldsOf)
    .find(({ url }) => typeof url === "string" && url.endsWith(`/${id}`));
  return [
    {
      id,
      title: textOf(summary) ?? (malware ? `Malicious code in ${pin.name}` : id),
      url: webAddressOf(page?.url) ?? `https://osv.dev/vulnerability/${encodeURIComponent(id)}`,
      // As in npm's own audit, what is not rated counts as high.
      severity: malware ? "critical" : (SEVERITIES.find((known) => known === rated) ?? "high"),
      affects: affectedRange(affected, pin),
      ...(others.length > 0 && { aliases: others }),
      ...(malware && { malware }),
    },
  ];
}

export function createOsv(base: string, service: Service): FetchOsv {
  // A record is the same until its `modified` moves.
  const records = new LRUCache<string, object>({ max: 1000 });

  /** For each pin, the ids that cover it and when each was last changed. */
  async function query(pins: readonly Pin[], urgency: Urgency): Promise<Map<string, string>[]> {
    const all = pins.map((pin) => ({ pin, ids: new Map<string, string>(), token: null as string | null }));
    for (let page = 0, open = all; open.length > 0; page++, open = open.filter(({ token }) => token)) {
      const queries = open.map(({ pin: { name, version }, token }) => ({
        package: { name, ecosystem: "npm" },
        version,
        ...(token && { page_token: token }),
      }));
      const request = {
        url: `${base}/v1/querybatch`,
        body: { queries },
        about: pins.map(({ name }) => name),
      };
      const { results } = fieldsOf(await service.json(request, urgency));
      if (!Array.isArray(results) || results.length !== open.length || page >= MOST_PAGES)
        throw unexpectedReply(service.label);
      for (const [index, each] of open.entries()) {
        const { vulns, next_page_token: token } = fieldsOf(results[index]);
        for (const { id, modified } of listOf(vulns).map(fieldsOf)) {
          if (typeof id !== "string") throw unexpectedReply(service.label);
          each.ids.set(id, String(modified));
        }
        each.token = typeof token === "string" && token ? token : null;
      }
    }
    return all.map(({ ids }) => ids);
  }

  return async (pins, urgency) => {
    const matches = await query(pins, urgency);
    const load = async ([id, modified]: [string, string]): Promise<[string, object]> => {
      const url = `${base}/v1/vulns/${encodeURIComponent(id)}`;
      const record = records.get(`${id} ${modified}`) ?? {
        ...fieldsOf(await service.json({ url }, urgency)),
        details: null,
      };
      records.set(`${id} ${modified}`, record);
      return [id, record];
    };
    const details = new Map(
      await pMap(new Map(matches.flatMap((ids) => [...ids])), load, { concurrency: 8 }),
    );
    return pins.map((pin, index) =>
      [...(matches[index]?.keys() ?? [])].flatMap((id) => readRecord(id, details.get(id), pin)),
    );
  };
}
