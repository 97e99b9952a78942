import * as Type from "typebox";
import { parsePackageName, parseSpec } from "../../model/package/names.ts";
import { PackageAnswer, toPackageAnswer } from "../../services/answers/package.ts";
import { dependencyCheckFields, Flag } from "../../services/answers/schemas.ts";
import { TreeAnswer } from "../../services/answers/tree.ts";
import { toVersionsAnswer, VersionsAnswer } from "../../services/answers/versions.ts";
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
    answer: VersionsAnswer,
    async handle({ rest }) {
      const { value: record } = need(await loadPackage(ctx, parsePackageName(rest)));
      return { value: toVersionsAnswer(record, need(await loadReleases(ctx, record)).value) };
    },
  });

  route({
    group,
    path: "/dependencies/{spec}",
    summary: "Each dependency, with what a fresh install picks and what is wrong with it",
    answer: Type.Object({
      dependencies: Type.Array(Type.Object({ ...dependencyCheckFields, bundled: Flag })),
    }),
    async handle({ rest }) {
      const { value } = need(await loadVersion(ctx, parseSpec(rest)));
      const dependencies = await checkManifest(ctx, value, NO_DEADLINE);
      return { value: { dependencies } };
    },
  });

  route({
    group,
    path: "/tree/{spec}",
    summary: "The whole installed tree: every package, with its size, licence and advisories",
    answer: TreeAnswer,
    handle: async ({ rest }) =>
      need(await loadTree(ctx, need(await loadVersion(ctx, parseSpec(rest))).value)),
  });
}
