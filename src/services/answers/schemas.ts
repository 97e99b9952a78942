// The parts that several answers share. An answer is what the API returns and `--json` prints.
// TypeBox is imported as a namespace, so that the bundle holds only the builders in use, and commands start quickly.

import type { TSchema, TString, TUnion } from "typebox";
import * as Type from "typebox";
import { REASON_KINDS } from "../../model/attention/reasons.ts";
import type { Day as CalendarDay } from "../../model/day.ts";
import { SEVERITIES } from "../../model/package/advisory.ts";
import { DEPENDENCY_KINDS } from "../../model/package/dependency.ts";
import type { PackageName } from "../../model/package/names.ts";

export const orNull = <T extends TSchema>(schema: T, description?: string): TUnion<[T, Type.TNull]> =>
  Type.Union([schema, Type.Null()], description ? { description } : {});

export const Text = Type.String();
export const Count = Type.Integer();
export const Flag = Type.Boolean();
export const Texts = Type.Array(Text);
export const Day = Type.Unsafe<CalendarDay>(Type.String({ format: "date" }));
export const Name = Type.Unsafe<PackageName>(Text);
export const Instant: TString = Type.String({ format: "date-time" });

export const DownloadFigures = orNull(
  Type.Object({ week: orNull(Count), month: orNull(Count), through: orNull(Day) }),
  "The last 7 and 30 days that have been counted. A figure from a catalogue or a search reply has no `through`.",
);

export const Growth = orNull(Type.Number(), "The last four weeks against the four before: 0.1 is 10% more.");

export const summaryFields = {
  name: Name,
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

export const Advisory = Type.Object({
  id: Text,
  title: Text,
  url: orNull(Text),
  severity: Type.Enum(SEVERITIES),
  affects: Text,
  aliases: Type.Optional(Type.Array(Text, { description: "Its ids in other databases." })),
  malware: Type.Optional(Flag),
});

export const PinnedAdvisories = Type.Array(Type.Object({ name: Text, version: Text, advisory: Advisory }));

export const TreeAdvisories = Type.Array(
  Type.Object({
    name: Text,
    version: Text,
    advisory: Advisory,
    path: Type.Array(Text, { description: "As `name@version`, from a direct dependency down." }),
  }),
);

export const Replacement = orNull(Type.Object({ text: Text, url: orNull(Text) }));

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
