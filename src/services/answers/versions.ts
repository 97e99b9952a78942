import type { Static } from "typebox";
import * as Type from "typebox";
import type { LivePackage, Release } from "../../model/package/package.ts";
import { MARK_KINDS, releaseMarks } from "../../model/review/release-marks.ts";
import { Count, Flag, Instant, orNull, Text, Texts } from "./schemas.ts";

export const VersionsAnswer = Type.Object({
  versions: Type.Array(
    Type.Object({
      version: Text,
      published: orNull(Instant),
      deprecated: Flag,
      deprecation: orNull(Text),
      tags: Texts,
      unpackedSize: orNull(Count),
      provenance: Flag,
      publisher: orNull(Text),
      trustedPublisher: orNull(Text, "The service, such as `github`, where it came by trusted publishing."),
      changes: Type.Array(Type.Object({ kind: Type.Enum(MARK_KINDS), text: Text, warns: Flag }), {
        description: "What differs from the release before, by the registry's list.",
      }),
    }),
  ),
});

export type VersionsAnswer = Static<typeof VersionsAnswer>;

export function toVersionsAnswer({ tags }: LivePackage, releases: readonly Release[]): VersionsAnswer {
  const marksAt = releaseMarks(releases);
  const versions = releases.map((release, index) => ({
    version: release.version,
    published: release.published,
    deprecated: release.deprecated !== null,
    deprecation: release.deprecated,
    tags: tags.filter(([, version]) => version === release.version).map(([tag]) => tag),
    unpackedSize: release.unpackedSize,
    provenance: release.provenance,
    publisher: release.publisher ?? null,
    trustedPublisher: release.trustedPublisher ?? null,
    changes: marksAt(index),
  }));
  return { versions };
}
