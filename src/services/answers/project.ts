import * as Type from "typebox";
import {
  Count,
  DownloadFigures,
  dependencyCheckFields,
  orNull,
  PinnedAdvisories,
  Replacement,
  Text,
  Texts,
} from "./schemas.ts";

export const ProjectAnswer = Type.Object({
  name: orNull(Text),
  source: Type.Enum(["manifest", "lockfile"]),
  notes: Texts,
  dependencies: Type.Array(
    Type.Object({
      ...dependencyCheckFields,
      workspaces: Texts,
      replacement: Replacement,
      downloads: DownloadFigures,
    }),
  ),
  indirect: Type.Object({ total: Count, advisories: PinnedAdvisories }),
  unaudited: Type.Integer({ description: "Dependencies whose advisories could not be read." }),
});
