import Type from "typebox";
import { BUCKET_SIZES } from "../../model/downloads/buckets.ts";
import { parseLines } from "../../model/downloads/comparison.ts";
import { parsePackageName } from "../../model/package/names.ts";
import { answerCompare, answerDownloads } from "../../services/answers/compare.ts";
import { loadAdoption } from "../../services/downloads/adoption.ts";
import { need } from "../http/reply/problem.ts";
import { packages, periodFields, readingFields, toReading } from "../http/request/fields.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";
import { Count, Day, DownloadFigures, Growth, orNull, Package, Points, Text, Texts } from "./schemas.ts";

const group = "Downloads";

const countFields = {
  total: orNull(Count, "Equal to npm's own. `null` when there are no counts, and `cause` says why."),
  cause: orNull(Text),
  missingDays: Type.Integer({ description: "Days of registry-wide outage in the range." }),
  points: Points,
  spikes: Type.Array(Day),
};

const Shares = Type.Array(Type.Object({ line: Text, downloads: Count, share: Type.Number() }));

export function downloadsApi(route: ApiRoute, { ctx }: Site): void {
  route({
    group,
    path: "/downloads/{name}",
    summary: "Download counts over any range, by day unless told",
    query: periodFields,
    answer: Type.Object({ name: Text, ...countFields }),
    handle: async ({ rest, query }) =>
      need(await answerDownloads(ctx, parsePackageName(rest), toReading({ by: "day", ...query }))),
  });

  route({
    group,
    path: "/compare",
    summary: "Up to ten lines of downloads, each with its package's facts",
    query: { packages, ...readingFields },
    answer: Type.Object({
      from: orNull(Day),
      to: orNull(Day),
      by: Type.Enum(BUCKET_SIZES),
      lines: Type.Array(
        Type.Object({
          label: Text,
          names: Texts,
          ...countFields,
          downloads: DownloadFigures,
          growth: Growth,
          package: orNull(Package),
        }),
      ),
      registry: orNull(Points, "The whole registry's counts, with `scale=share`."),
      partial: Type.Boolean({ description: "The downloads service did not answer for some line." }),
    }),
    async handle({ query }) {
      const value = await answerCompare(ctx, parseLines(query.packages), toReading(query));
      return {
        value,
        stale: value.lines.some((line) => line.total === null || line.package?.stale !== false),
      };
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
