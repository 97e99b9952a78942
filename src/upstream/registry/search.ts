// A registry's own search, in the shapes of the public registry and of Verdaccio.

import { descriptionOf, keywordsOf, licensesOf, personOf } from "../../formats/manifest/manifest.ts";
import { countOf, distinct, fieldsOf, instantOf, listOf, textOf } from "../../model/loose.ts";
import { isPackageName } from "../../model/package/names.ts";
import type { Listing } from "../../model/search/summary.ts";
import { withParams } from "../../model/text/links.ts";
import type { Urgency } from "../../runtime/flights.ts";
import { unexpectedReply } from "../reply.ts";
import type { Service } from "../service.ts";

export const SEARCH_PAGE_SIZE = 250;
/** The public registry refuses text outside these lengths. */
export const SEARCH_TEXT_LENGTH = { least: 2, most: 64 };

const NO_SEARCH = [400, 404, 405, 501];

export interface SearchHit extends Listing {
  /** The maintainers, or on Verdaccio the author. */
  people: string[];
}

export interface SearchRequest {
  registry: string;
  text: string;
  from?: number;
}

/** `null` when the registry has no search, or none for this text. */
export type Search = (request: SearchRequest, urgency: Urgency) => Promise<SearchHit[] | null>;

function readHit(raw: unknown): SearchHit | null {
  const hit = fieldsOf(fieldsOf(raw).package);
  const downloads = fieldsOf(fieldsOf(raw).downloads);
  if (!isPackageName(hit.name)) return null;
  return {
    name: hit.name,
    version: textOf(hit.version ?? fieldsOf(hit["dist-tags"]).latest),
    description: descriptionOf(hit.description),
    published: instantOf(hit.date),
    keywords: keywordsOf(hit.keywords),
    licenses: licensesOf(hit.license),
    week: countOf(downloads.weekly),
    month: countOf(downloads.monthly),
    people: distinct(listOf(hit.maintainers).map((person) => personOf(person)?.toLowerCase() ?? null)),
  };
}

function readSearchReply(raw: unknown): SearchHit[] | null {
  const { objects } = fieldsOf(raw);
  return Array.isArray(objects) ? distinct(objects.map(readHit)) : null;
}

export const createSearch =
  (serviceOf: (registry: string) => Service): Search =>
  async ({ registry, text, from = 0 }, urgency) => {
    const service = serviceOf(registry);
    const url = `${withParams(`${registry}-/v1/search`, { size: SEARCH_PAGE_SIZE, from })}&text=${encodeURIComponent(text)}`;
    const raw = await service.json({ url, registry }, urgency, NO_SEARCH);
    if (raw === undefined) return null;
    const hits = readSearchReply(raw);
    if (!hits) throw unexpectedReply(service.label);
    return hits;
  };
