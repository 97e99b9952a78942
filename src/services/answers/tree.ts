import type { Static } from "typebox";
import * as Type from "typebox";
import { FAILURE_REASONS, NEED_KINDS } from "../../model/install/installable.ts";
import { Count, Flag, orNull, Text, Texts, TreeAdvisories } from "./schemas.ts";

const Edge = Type.Object({
  name: Text,
  spec: Text,
  kind: Type.Enum(NEED_KINDS),
  to: orNull(Count, "An index into `nodes`."),
  failure: orNull(Type.Object({ reason: Type.Enum(FAILURE_REASONS), cause: Text }), "Why it leads nowhere."),
  conflict: Type.Boolean({ description: "A peer that is given a version outside its range." }),
});

const Node = Type.Object({
  name: Text,
  version: Text,
  location: Type.String({ description: "Its folder, such as `node_modules/a/node_modules/b`." }),
  origin: Type.Unsafe<string>(Type.Enum(["registry", "bundled"])),
  via: orNull(Count, "The index of the node before it on a shortest way from the first."),
  bytes: orNull(Count),
  licenses: orNull(Texts),
  deprecated: Flag,
  audited: Flag,
  edges: Type.Array(Edge),
});

export const TreeAnswer = Type.Object({
  packages: Count,
  bytes: Count,
  unresolved: Type.Integer({ description: "When above 0, every figure is a lower bound." }),
  unsized: Type.Integer({ description: "When above 0, `bytes` is a lower bound." }),
  unaudited: Count,
  partial: Type.Boolean({ description: "An upstream did not answer, so asking again may tell more." }),
  refused: Type.Boolean({ description: "Peers conflict, so npm installs it only with `--force`." }),
  licenses: Type.Array(Type.Object({ license: Text, packages: Count })),
  advisories: TreeAdvisories,
  heaviest: Type.Array(Type.Object({ name: Text, version: Text, bytes: Count })),
  nodes: Type.Array(Node, { description: "Each folder that npm fills. The first is the package itself." }),
});

export type TreeAnswer = Static<typeof TreeAnswer>;
