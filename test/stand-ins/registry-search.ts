// The public registry's search, with its limits and omissions.
import { DAY_MS } from "../../src/model/day.ts";
import { createdAt, type Fields, type PackageFixture } from "../builders/fixture.ts";
import type { Holdings } from "./holdings.ts";
import { emailOf } from "./packuments.ts";
import type { Reply } from "./reply.ts";

const INDEXING_LAG_MS = 14 * DAY_MS;
const MAX_SIZE = 250;
const MAX_FROM = 5000;

const keywordsOf = ({ latest }: PackageFixture): string[] => [latest.manifest.keywords ?? []].flat();

function isIndexed(fixture: PackageFixture, now: number): boolean {
  if (fixture.hiddenFromSearch || fixture.unpublished || fixture.latest.manifest.deprecated) return false;
  return now - Date.parse(createdAt(fixture)) >= INDEXING_LAG_MS;
}

/** Zero when the term does not match. `scope:` never does. */
function termScore(fixture: PackageFixture, term: string): number {
  const [, qualifier, value] = /^(maintainer|keywords|scope):(.*)$/.exec(term) ?? [];
  if (qualifier === "maintainer") return Number(fixture.maintainers.includes(value));
  if (qualifier === "keywords") return Number(keywordsOf(fixture).includes(value));
  if (qualifier === "scope") return 0;
  const word = term.toLowerCase();
  if (fixture.name.toLowerCase().includes(word)) return 40;
  const text = `${fixture.latest.manifest.description ?? ""} ${keywordsOf(fixture).join(" ")}`;
  return text.toLowerCase().includes(word) ? 10 : 0;
}

function score(fixture: PackageFixture, terms: string[]): number {
  const scores = terms.map((term) => termScore(fixture, term));
  return scores.includes(0) ? 0 : scores.reduce((sum, each) => sum + each, 0);
}

function countDependents({ packages }: Holdings): Map<string, number> {
  const dependents = new Map<string, number>();
  for (const { latest } of packages.values()) {
    for (const name of Object.keys(latest.manifest.dependencies ?? {})) {
      dependents.set(name, (dependents.get(name) ?? 0) + 1);
    }
  }
  return dependents;
}

function describePackage(fixture: PackageFixture): Fields {
  const { manifest, version, published } = fixture.latest;
  const maintainers = fixture.maintainers.map((username) => ({ username, email: emailOf(username) }));
  return {
    name: fixture.name,
    version,
    description: manifest.description,
    keywords: keywordsOf(fixture),
    license: manifest.license,
    date: published,
    links: {
      npm: `https://website.example.test/package/${fixture.name}`,
      homepage: manifest.homepage,
      repository: manifest.repository?.url,
    },
    publisher: maintainers[0],
    maintainers,
  };
}

const refuse = (code: string, error: string): Reply => ({ status: 400, json: { error, code } });

/** `pinned` holds the names to answer with, in order, for some texts. */
export function search(holdings: Holdings, query: URLSearchParams, pinned: Map<string, string[]>): Reply {
  const text = query.get("text");
  if (text === null) return refuse("ERR_TEXT_MISSING", "'text' query parameter is required");
  if (text.length < 2 || text.length > 64)
    return refuse("ERR_TEXT_LENGTH", "'text' must be 2 to 64 characters");

  const { packages, counts } = holdings;
  const now = holdings.now();
  const time = new Date(now).toISOString();
  const terms = text.split(/\s+/).filter(Boolean);
  const hits =
    pinned
      .get(text)
      ?.flatMap((name) => packages.get(name) ?? [])
      .map((fixture) => ({ fixture, final: 1 })) ??
    [...packages.values()]
      .map((fixture) => ({ fixture, final: score(fixture, terms) }))
      .filter(({ fixture, final }) => final > 0 && isIndexed(fixture, now))
      .sort((a, b) => b.final - a.final);

  const size = Math.min(Number(query.get("size")) || 20, MAX_SIZE);
  const asked = Number(query.get("from")) || 0;
  const from = asked > MAX_FROM ? 0 : asked;
  const dependents = countDependents(holdings);
  const objects = hits.slice(from, from + size).map(({ fixture, final }) => ({
    downloads: { weekly: counts.recent(fixture.daily, 7), monthly: counts.recent(fixture.daily, 30) },
    // A string, except for zero.
    dependents: dependents.get(fixture.name)?.toString() ?? 0,
    updated: time,
    searchScore: final,
    score: { final, detail: { quality: 1, popularity: 1, maintenance: 1 } },
    flags: { insecure: 0 },
    package: describePackage(fixture),
  }));
  return { json: { objects, total: hits.length, time } };
}
