import { parseSpec } from "../../model/package/names.ts";
import { ExportsAnswer, toExportsAnswer } from "../../services/answers/exports.ts";
import { loadExports, storedExports } from "../../services/package/exports.ts";
import { loadVersion } from "../../services/package/record.ts";
import { ifStored } from "../../services/resources/on-demand.ts";
import { need } from "../http/reply/problem.ts";
import { isCrawler } from "../http/request/crawler.ts";
import { exportsFields } from "../pages/package/api/fields.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

export function exportsApi(route: ApiRoute, { ctx }: Site): void {
  route({
    group: "Files",
    path: "/exports/{spec}",
    summary: "Each entry point and its exports, with signatures and doc comments",
    query: exportsFields,
    answer: ExportsAnswer,
    async handle({ rest, query, request }) {
      const { value: version } = need(await loadVersion(ctx, parseSpec(rest)));
      const lookup = await (isCrawler(request)
        ? ifStored(storedExports(ctx, version))
        : loadExports(ctx, version));
      return { value: need(toExportsAnswer(version, lookup, query)).value };
    },
  });
}
