import type { Static } from "typebox";
import * as Type from "typebox";
import type { LivePackage, Release } from "../../model/package/package.ts";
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
    }),
  ),
});

export type VersionsAnswer = Static<typeof VersionsAnswer>;

export const toVersionsAnswer = ({ tags }: LivePackage, releases: readonly Release[]): VersionsAnswer => ({
  versions: releases.map((release) => ({
    version: release.version,
    published: release.published,
    deprecated: release.deprecated !== null,
    deprecation: release.deprecated,
    tags: tags.filter(([, version]) => version === release.version).map(([tag]) => tag),
    unpackedSize: release.unpackedSize,
    provenance: release.provenance,
    publisher: release.publisher ?? null,
    trustedPublisher: release.trustedPublisher ?? null,
  })),
});
