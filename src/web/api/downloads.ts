import * as Type from "typebox";
import { parseLines } from "../../model/downloads/comparison.ts";
import { parsePackageName } from "../../model/package/names.ts";
import {
  answerCompare,
  answerDownloads,
  CompareAnswer,
  DownloadsAnswer,
} from "../../services/answers/compare.ts";
import { Count, Day, Text } from "../../services/answers/schemas.ts";
import { loadAdoption } from "../../services/downloads/adoption.ts";
import { deadlineIn } from "../../services/resources/deadline.ts";
import { need } from "../http/reply/problem.ts";
import { packages, periodFields, readingFields, toReading } from "../http/request/fields.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

const group = "Downloads";

const Shares = Type.Array(Type.Object({ line: Text, downloads: Count, share: Type.Number() }));

const SIZES_WAIT_MS = 15_000;

export function downloadsApi(route: ApiRoute, { ctx }: Site): void {
  route({
    group,
    path: "/downloads/{name}",
    summary: "Download counts over any range, by day unless told",
    query: periodFields,
    answer: DownloadsAnswer,
    handle: async ({ rest, query }) =>
      need(await answerDownloads(ctx, parsePackageName(rest), toReading({ by: "day", ...query }))),
  });

  route({
    group,
    path: "/compare",
    summary: "Up to ten lines of downloads, each with its package's facts",
    query: {
      packages,
      ...readingFields,
      sizes: Type.Boolean({ description: "Whether to measure bundle and install sizes.", default: true }),
    },
    answer: CompareAnswer,
    async handle({ query }) {
      const sizing = query.sizes ? { deadline: deadlineIn(SIZES_WAIT_MS) } : null;
      return { value: await answerCompare(ctx, parseLines(query.packages), toReading(query), sizing) };
    },
  });

  route({
    group,
    path: "/adoption/{name}",
    summary: "Last week's downloads by major and minor, and the weekly snapshots of them",
    answer: Type.Object({
      majors: Shares,
      minors: Shares,
      snapshots: Type.Array(Type.Object({ day: Day, majors: Shares, minors: Shares })),
    }),
    handle: async ({ rest }) => need(await loadAdoption(ctx, parsePackageName(rest))),
  });
}
