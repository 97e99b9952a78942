import type { Static } from "typebox";
import * as Type from "typebox";
import { foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import { SHAPES } from "../../model/package/file-facts.ts";
import { isPlaceholder } from "../../model/package/package.ts";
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
  TreeAdvisories,
} from "./schemas.ts";

const TextByName = Type.Unsafe<Record<string, string>>(Type.Object({}, { additionalProperties: Text }));

const Note = Type.Optional(Text);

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
    shape: orNull(
      Type.Enum(SHAPES),
      "What its files are. `null` when they could not be read, so that the licences, format, types and install scripts are the registry's claims.",
    ),
    notes: Type.Object(
      { format: Note, types: Note, licenses: Note, installScripts: Note },
      { description: "A catch, a claim that the files contradict, or why they do not settle it." },
    ),
    placeholder: Type.Boolean({ description: "A name that npm holds, with no real package behind it." }),
    publisher: orNull(
      Text,
      "Who published this version. Under trusted publishing it is the service's name, not an account.",
    ),
    trustedPublisher: orNull(Text, "The service that published it by trusted publishing, such as `github`."),
    provenance: Flag,
    provenanceLostSince: orNull(Text, "The last earlier release that had provenance, if this one has none."),
    unpackedSize: orNull(Count),
    github: orNull(Type.Object({ stars: Count, openIssues: Count, archived: Flag })),
    advisories: orNull(Type.Array(Advisory)),
    dependencyAdvisories: orNull(
      TreeAdvisories,
      "Those anywhere in a fresh install. `null` until `/tree` or a visit has resolved it, or if none was found and some packages are unchecked.",
    ),
    replacement: Replacement,
    lookalikeOf: orNull(
      Text,
      "The package that was probably meant: one slip away, with a thousand times the downloads.",
    ),
    fetchedAt: Instant,
    stale: Type.Boolean({ description: "Past its refresh time. A refresh is under way or has failed." }),
  },
  { title: "Package" },
);

export type PackageAnswer = Static<typeof PackageAnswer>;

function toAnswer(
  { record, manifest, summary, facts, lookalikeOf }: Overview,
  fetchedAt: number,
  stale: boolean,
): PackageAnswer {
  const { licenses, keywords, homepage, bugs, funding, author, contributors, format, installScripts } =
    manifest;
  const [files, audit] = [foundValue(facts.files), foundValue(facts.dependencyAudit)];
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
    format: manifest.installFieldsOnly ? null : format,
    types: facts.types === "pending" || facts.types === "not-bundled" ? null : facts.types,
    installScripts,
    shape: files?.shape ?? null,
    notes: files?.notes ?? {},
    placeholder: isPlaceholder(manifest.version, manifest.description),
    publisher: manifest.publisher ?? null,
    trustedPublisher: manifest.trustedPublisher ?? null,
    provenance: manifest.provenance,
    provenanceLostSince: manifest.provenanceLostSince,
    unpackedSize: facts.unpackedSize,
    github: foundValue(facts.repository),
    advisories: foundValue(facts.advisories),
    dependencyAdvisories:
      audit && (audit.advisories.length > 0 || audit.unchecked === 0) ? audit.advisories : null,
    replacement: facts.replacement,
    lookalikeOf: lookalikeOf?.name ?? null,
    fetchedAt: new Date(fetchedAt).toISOString(),
    stale,
  };
}

export const toPackageAnswer = (lookup: Lookup<Overview>): Lookup<PackageAnswer> =>
  lookup.status === "found"
    ? mapLookup(lookup, (overview) => toAnswer(overview, lookup.fetchedAt, lookup.stale))
    : lookup;
