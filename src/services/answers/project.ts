import type { Static } from "typebox";
import * as Type from "typebox";
import { SEVERITIES } from "../../model/package/advisory.ts";
import { PROBLEM_KINDS } from "../../model/project/problem.ts";
import { GAP_REASONS, MANAGER_NAMES } from "../../model/project/project.ts";
import {
  Count,
  Day,
  DownloadFigures,
  dependencyCheckFields,
  Flag,
  Name,
  orNull,
  PinnedAdvisories,
  Replacement,
  Text,
  Texts,
} from "./schemas.ts";

export const Path = Type.Array(Text, { description: "From a direct dependency down, each as name@version." });

export const problemFields = {
  kind: Type.Enum(PROBLEM_KINDS),
  severity: Type.Enum(SEVERITIES),
  name: Text,
  version: Text,
  dev: Type.Boolean({ description: "Only development dependencies lead to it." }),
  path: Path,
  text: Text,
  url: orNull(Text),
  ids: Type.Array(Text, { description: "An advisory's ids, any of which a rule may ignore it by." }),
  fix: orNull(
    Type.Object({ text: Text, command: orNull(Text) }),
    "The smallest change that clears it. Null is no fix yet.",
  ),
};

export const ProjectAnswer = Type.Object({
  name: orNull(Text),
  source: Type.Enum(["manifest", "lockfile"]),
  manager: Type.Enum(MANAGER_NAMES),
  problems: Type.Array(Type.Object(problemFields), { description: "Worst first." }),
  unchecked: Type.Array(Type.Object({ name: Text, reason: Type.Enum(GAP_REASONS), text: Text }), {
    description: "What is declared and could not be judged. Any of it fails the gate.",
  }),
  ignored: Type.Array(
    Type.Object({
      kind: Type.Enum([...PROBLEM_KINDS, "unchecked"]),
      name: Text,
      version: orNull(Text),
      text: Text,
      ids: Texts,
      reason: Text,
      expires: Day,
    }),
  ),
  notes: Texts,
  omitted: Type.Array(Type.Enum(["dev"])),
  notJudged: Type.Array(Type.Object({ name: Text, origin: Text }), {
    description: "Locked packages from git, a URL or a folder.",
  }),
  lookalikesUnchecked: orNull(Text, "Why names were not checked against the whole registry for lookalikes."),
  progress: orNull(
    Type.Object({ done: Count, total: Count }),
    "Set while the registry is still being read. Ask again for the rest.",
  ),
  dependencies: Type.Array(
    Type.Object({
      ...dependencyCheckFields,
      package: orNull(Name, "The registry package that is installed."),
      workspaces: Texts,
      replacement: Replacement,
      downloads: DownloadFigures,
    }),
  ),
  indirect: Type.Object({ total: Count, advisories: PinnedAdvisories }),
  unaudited: Type.Integer({ description: "Dependencies whose advisories could not be read." }),
  packages: Type.Array(
    Type.Object({
      name: Text,
      version: Text,
      direct: Flag,
      dev: Flag,
      license: orNull(
        Text,
        "Null where none is declared, and for an indirect package whose lock file does not say.",
      ),
    }),
    { description: "Each registry package, once for each version." },
  ),
});

export type ProjectAnswer = Static<typeof ProjectAnswer>;
