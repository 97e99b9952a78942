import { foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import type { Advisory } from "../../model/package/advisory.ts";
import type { Dependency } from "../../model/package/dependency.ts";
import type { Manifest, TypesSource } from "../../model/package/package.ts";
import { browseUrl, type RepositoryFacts } from "../../model/package/repository.ts";
import type { Card } from "../../model/search/summary.ts";
import { dependenciesOf } from "../package/dependencies.ts";
import type { Overview } from "../package/overview.ts";
import type { Replacement } from "../package/replacements.ts";

type FromManifest =
  | "licenses"
  | "keywords"
  | "homepage"
  | "bugs"
  | "funding"
  | "author"
  | "contributors"
  | "format"
  | "installScripts"
  | "provenance"
  | "provenanceLostSince";

export interface PackageAnswer extends Card, Pick<Manifest, FromManifest> {
  repository: string | null;
  maintainers: string[];
  dependencies: Omit<Dependency, "range">[];
  deprecation: string | null;
  created: string | null;
  tags: Record<string, string>;
  engines: Record<string, string>;
  types: TypesSource | null;
  unpackedSize: number | null;
  github: RepositoryFacts | null;
  advisories: Advisory[] | null;
  replacement: Replacement | null;
  fetchedAt: string;
  stale: boolean;
}

function toAnswer(
  { record, manifest, summary, facts }: Overview,
  fetchedAt: number,
  stale: boolean,
): PackageAnswer {
  const { licenses, keywords, homepage, bugs, funding, author, contributors, format, installScripts } =
    manifest;
  return {
    ...summary,
    licenses,
    keywords,
    repository: manifest.repository && browseUrl(manifest.repository),
    homepage,
    bugs,
    funding,
    author,
    contributors,
    maintainers: record.maintainers,
    dependencies: dependenciesOf(manifest, ["prod", "optional"]).map(
      ({ name, spec, package: installed }) => ({ name, spec, package: installed }),
    ),
    deprecation: manifest.deprecated,
    created: record.created,
    tags: Object.fromEntries(record.tags),
    engines: Object.fromEntries(manifest.engines),
    format,
    types: facts.types === "pending" || facts.types === "not-bundled" ? null : facts.types,
    installScripts,
    provenance: manifest.provenance,
    provenanceLostSince: manifest.provenanceLostSince,
    unpackedSize: facts.unpackedSize,
    github: foundValue(facts.repository),
    advisories: foundValue(facts.advisories),
    replacement: facts.replacement,
    fetchedAt: new Date(fetchedAt).toISOString(),
    stale,
  };
}

export const toPackageAnswer = (lookup: Lookup<Overview>): Lookup<PackageAnswer> =>
  lookup.status === "found"
    ? mapLookup(lookup, (overview) => toAnswer(overview, lookup.fetchedAt, lookup.stale))
    : lookup;
