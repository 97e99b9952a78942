// The parts that several API answers share.
import Type, { type TSchema, type TString, type TUnion } from "typebox";
import { REASON_KINDS } from "../../model/attention/reasons.ts";
import { SEVERITIES } from "../../model/package/advisory.ts";
import { DEPENDENCY_KINDS } from "../../model/package/dependency.ts";

export const orNull = <T extends TSchema>(schema: T, description?: string): TUnion<[T, Type.TNull]> =>
  Type.Union([schema, Type.Null()], description ? { description } : {});

export const Text = Type.String();
export const Count = Type.Integer();
export const Flag = Type.Boolean();
export const Texts = Type.Array(Text);
export const Day: TString = Type.String({ format: "date" });
export const Instant: TString = Type.String({ format: "date-time" });

export const ProblemSchema = Type.Object({ type: Text, title: Text, status: Count, detail: Text });

export const DownloadFigures = orNull(
  Type.Object({ week: orNull(Count), month: orNull(Count), through: orNull(Day) }),
  "The last 7 and 30 days that have been counted. A figure from a catalogue or a search reply has no `through`.",
);

export const Growth = orNull(Type.Number(), "The last four weeks against the four before: 0.1 is 10% more.");

export const summaryFields = {
  name: Text,
  version: orNull(Text),
  description: orNull(Text),
  published: orNull(Instant),
  deprecated: Flag,
  downloads: DownloadFigures,
  growth: Growth,
  sparkline: orNull(Type.Array(orNull(Count)), "The last 30 days."),
};

export const cardFields = {
  ...summaryFields,
  counts: Type.Enum(["counted", "pending", "uncounted", "unavailable", "off"], {
    description: "Whether daily counts are there, or why not.",
  }),
};

export const Card = Type.Object(cardFields, { title: "Summary" });

const Advisory = Type.Object({
  id: Text,
  title: Text,
  url: orNull(Text),
  severity: Type.Enum(SEVERITIES),
  affects: Text,
});

export const PinnedAdvisories = Type.Array(Type.Object({ name: Text, version: Text, advisory: Advisory }));

export const Replacement = orNull(Type.Object({ text: Text, url: orNull(Text) }));

export const Points = Type.Array(
  Type.Object({
    start: Day,
    end: Day,
    downloads: orNull(Count, "`null` when every day of it was a registry-wide outage."),
    partial: Type.Boolean({ description: "The range covers only a part of this week, month or year." }),
    missingDays: Count,
  }),
);

export const dependencyCheckFields = {
  name: Text,
  spec: Text,
  package: orNull(Text, "The registry package that is installed."),
  range: orNull(Text),
  kind: Type.Enum(DEPENDENCY_KINDS),
  status: Type.Enum(["checked", "external", "missing", "unchecked", "pending"]),
  version: orNull(Text, "The locked version, or the one that a fresh install picks."),
  latest: orNull(Text),
  lag: orNull(Type.Enum(["major", "minor", "patch"])),
  deprecated: orNull(Text),
  advisories: orNull(Type.Array(Advisory)),
};

export const ReasonKind = Type.Enum(REASON_KINDS);

const Reasons = Type.Array(Type.Object({ kind: ReasonKind, text: Text, weight: Type.Number(), url: Text }));

export const JudgedPackage = Type.Object({
  ...cardFields,
  attention: orNull(
    Type.Object({
      score: Type.Number(),
      reasons: Reasons,
      unchecked: Type.Array(ReasonKind, { description: "Signals that could not be read." }),
      snoozed: Reasons,
      setAside: orNull(Type.Enum(["deprecated", "archived", "placeholder", "unpublished", "missing"])),
    }),
  ),
});

export const Package = Type.Object(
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
    tags: Type.Object({}, { additionalProperties: Text }),
    engines: Type.Object({}, { additionalProperties: Text }),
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
