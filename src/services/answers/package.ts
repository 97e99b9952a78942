import type { Static } from "typebox";
import * as Type from "typebox";
import { foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import { browseUrl } from "../../model/package/repository.ts";
import { dependenciesOf } from "../package/dependencies.ts";
import type { Overview } from "../package/overview.ts";
import {
  Advisory,
  Count,
  cardFields,
  dependencyCheckFields,
  Flag,
  Instant,
  orNull,
  Replacement,
  Text,
  Texts,
} from "./schemas.ts";

const TextByName = Type.Unsafe<Record<string, string>>(Type.Object({}, { additionalProperties: Text }));

export const PackageAnswer = Type.Object(
  {
    ...cardFields,
    licenses: Texts,
    keywords: Texts,
    repository: orNull(Text),
    homepage: orNull(Text),
    bugs: orNull(Text),
    funding: Texts,
    author: orNull(Text),
    contributors: Texts,
    maintainers: Texts,
    dependencies: Type.Array(Type.Object({ name: Text, spec: Text, package: dependencyCheckFields.package })),
    deprecation: orNull(Text),
    created: orNull(Instant),
    tags: TextByName,
    engines: TextByName,
    format: orNull(Type.Enum(["esm", "commonjs", "dual"])),
    types: orNull(Type.Enum(["bundled", "definitely-typed", "none"])),
    installScripts: Texts,
    provenance: Flag,
    provenanceLostSince: orNull(Text, "The release before, if it had provenance and this one has none."),
    unpackedSize: orNull(Count),
    github: orNull(Type.Object({ stars: Count, openIssues: Count, archived: Flag })),
    advisories: orNull(Type.Array(Advisory)),
    replacement: Replacement,
    fetchedAt: Instant,
    stale: Type.Boolean({ description: "Past its refresh time. A refresh is under way or has failed." }),
  },
  { title: "Package" },
);

export type PackageAnswer = Static<typeof PackageAnswer>;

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
