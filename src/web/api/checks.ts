import { parseBundleOptions } from "../../model/checks/bundle.ts";
import { parseSpec } from "../../model/package/names.ts";
import { answerBundle, BundleAnswer } from "../../services/answers/bundle.ts";
import { answerChecks, ChecksAnswer, VerdictAnswer } from "../../services/answers/checks.ts";
import { loadVersion } from "../../services/package/record.ts";
import { loadVerdict } from "../../services/package/verdict.ts";
import { need } from "../http/reply/problem.ts";
import { bundleFields } from "../http/request/bundle-fields.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

const group = "Packages";

export function checksApi(route: ApiRoute, { ctx }: Site): void {
  route({
    group,
    path: "/bundle/{spec}",
    summary: "Bundle size, what it is made of, and install size",
    query: bundleFields,
    answer: BundleAnswer,
    async handle({ rest, query }) {
      const options = parseBundleOptions(query);
      return need(await answerBundle(ctx, need(await loadVersion(ctx, parseSpec(rest))).value, options));
    },
  });

  route({
    group,
    path: "/checks/{spec}",
    summary: "Packaging, capabilities and provenance, read from the tarball",
    answer: ChecksAnswer,
    handle: async ({ rest }) =>
      need(await answerChecks(ctx, need(await loadVersion(ctx, parseSpec(rest))).value)),
  });

  route({
    group,
    path: "/verdict/{spec}",
    summary: "What to know before installing. It starts no analysis",
    answer: VerdictAnswer,
    async handle({ rest }) {
      return {
        value: await loadVerdict(ctx, need(await loadVersion(ctx, parseSpec(rest))).value),
      };
    },
  });
}
