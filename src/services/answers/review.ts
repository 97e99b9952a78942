// A review, as the API returns it and `diff --json` prints it.
import type { Static } from "typebox";
import * as Type from "typebox";
import { foundValue } from "../../model/lookup.ts";
import { FINDING_KINDS, FINDING_LEVELS, type Finding } from "../../model/review/finding.ts";
import type { Review } from "../review/review.ts";
import { Count, orNull, Text, Texts } from "./schemas.ts";

const FindingAnswer = Type.Object(
  {
    kind: Type.Enum(FINDING_KINDS),
    level: Type.Enum(FINDING_LEVELS),
    text: Type.String({ description: "A sentence. Code in it stands between backticks." }),
    symbol: orNull(
      Text,
      "The export or member; else the entry point, dependency, engine, script or capability.",
    ),
    file: orNull(Text, "In the old version for what is removed, else in the new."),
    line: orNull(Count),
    entry: orNull(Text, "`.` or `./sub`."),
    before: orNull(Text),
    after: orNull(Text),
    witness: orNull(
      Type.Object({ code: Text, error: Text }),
      "Code that compiles against the old version only.",
    ),
    url: orNull(Text, "An advisory's page."),
  },
  { title: "Finding" },
);

export type FindingAnswer = Static<typeof FindingAnswer>;

const Lines = orNull(Count, "Lines. `null` for a file that is binary or too large.");

export const ReviewAnswer = Type.Object({
  name: Text,
  from: Text,
  to: Text,
  verdict: Text,
  findings: Type.Array(FindingAnswer),
  unchecked: Texts,
  incomplete: Type.Array(Type.Enum(FINDING_LEVELS), {
    description: "Levels at which an outage or a limit may hide a finding.",
  }),
  files: Type.Array(
    Type.Object({
      path: Text,
      status: Type.Enum(["added", "removed", "changed"]),
      added: Lines,
      removed: Lines,
    }),
  ),
  notes: Type.Array(
    Type.Object({
      version: Text,
      html: Type.String({ description: "Sanitised." }),
      source: Type.Enum(["changelog", "github", "guide"]),
      path: orNull(Text, "The changelog or guide in the tarball."),
      url: orNull(Text, "The release on GitHub."),
    }),
  ),
});

export type ReviewAnswer = Static<typeof ReviewAnswer>;

export function toFindingAnswer(finding: Finding): FindingAnswer {
  const {
    kind,
    level,
    text,
    symbol,
    file,
    line = null,
    entry = null,
    before = null,
    after = null,
    witness = null,
    url = null,
  } = finding;
  return { kind, level, text, symbol, file, line, entry, before, after, witness, url };
}

export const toReviewAnswer = ({
  name,
  from,
  to,
  verdict,
  findings,
  unchecked,
  incomplete,
  files,
  notes,
}: Review): ReviewAnswer => ({
  name,
  from,
  to,
  verdict: verdict.text,
  findings: findings.map(toFindingAnswer),
  unchecked,
  incomplete,
  files: (foundValue(files)?.files ?? []).map(({ path, status, added, removed }) => ({
    path,
    status,
    added,
    removed,
  })),
  notes: foundValue(notes)?.notes ?? [],
});
