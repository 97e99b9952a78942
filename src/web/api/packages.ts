import * as Type from "typebox";
import { parsePackageName, parseSpec } from "../../model/package/names.ts";
import { PackageAnswer, toPackageAnswer } from "../../services/answers/package.ts";
import {
  Count,
  dependencyCheckFields,
  Flag,
  Instant,
  orNull,
  PinnedAdvisories,
  Text,
  Texts,
} from "../../services/answers/schemas.ts";
import { checkManifest } from "../../services/package/dependencies.ts";
import { loadOverview } from "../../services/package/overview.ts";
import { loadPackage, loadReleases, loadVersion } from "../../services/package/record.ts";
import { loadTree } from "../../services/package/tree.ts";
import { NO_DEADLINE } from "../../services/resources/deadline.ts";
import { need } from "../http/reply/problem.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

const group = "Packages";

export function packageApi(route: ApiRoute, { ctx, views }: Site): void {
  route({
    group,
    path: "/packages/{spec}",
    summary: "One version of a package, with its facts and downloads",
    answer: PackageAnswer,
    async handle({ rest }) {
      const overview = need(await loadOverview(ctx, parseSpec(rest), NO_DEADLINE));
      const { record } = overview.value;
      views.note(record.name);
      return {
        value: need(toPackageAnswer(overview)).value,
      };
    },
  });

  route({
    group,
    path: "/versions/{name}",
    summary: "Every version, highest first",
    answer: Type.Object({
      versions: Type.Array(
        Type.Object({
          version: Text,
          published: orNull(Instant),
          deprecated: Flag,
          deprecation: orNull(Text),
          tags: Texts,
          unpackedSize: orNull(Count),
          provenance: Flag,
        }),
      ),
    }),
    async handle({ rest }) {
      const { value: record } = need(await loadPackage(ctx, parsePackageName(rest)));
      const versions = need(await loadReleases(ctx, record)).value.map((release) => ({
        version: release.version,
        published: release.published,
        deprecated: release.deprecated !== null,
        deprecation: release.deprecated,
        tags: record.tags.filter(([, version]) => version === release.version).map(([tag]) => tag),
        unpackedSize: release.unpackedSize,
        provenance: release.provenance,
      }));
      return { value: { versions } };
    },
  });

  route({
    group,
    path: "/dependencies/{spec}",
    summary: "Each dependency, with what a fresh install picks and what is wrong with it",
    answer: Type.Object({ dependencies: Type.Array(Type.Object(dependencyCheckFields)) }),
    async handle({ rest }) {
      const { value } = need(await loadVersion(ctx, parseSpec(rest)));
      const dependencies = await checkManifest(ctx, value.manifest, NO_DEADLINE);
      return { value: { dependencies } };
    },
  });

  route({
    group,
    path: "/tree/{spec}",
    summary: "The whole installed tree: size, count, licences and advisories",
    answer: Type.Object({
      packages: Count,
      bytes: Count,
      unresolved: Type.Integer({ description: "When above 0, every figure is a lower bound." }),
      unsized: Type.Integer({ description: "When above 0, `bytes` is a lower bound." }),
      unaudited: Count,
      partial: Type.Boolean({ description: "An upstream did not answer, so asking again may tell more." }),
      licenses: Type.Array(Type.Object({ license: Text, packages: Count })),
      advisories: PinnedAdvisories,
      heaviest: Type.Array(Type.Object({ name: Text, version: Text, bytes: Count })),
    }),
    handle: async ({ rest }) =>
      need(await loadTree(ctx, need(await loadVersion(ctx, parseSpec(rest))).value)),
  });
}
