// The compare page, its CSV export, and its chart as an image.

import * as Type from "typebox";
import type { Chart } from "../../../charts/chart.ts";
import { renderChartImage } from "../../../charts/standalone-chart.ts";
import { type Line, parseLines } from "../../../model/downloads/comparison.ts";
import { InputError } from "../../../model/input-error.ts";
import { anyPending, foundValue } from "../../../model/lookup.ts";
import { parseAccountName } from "../../../model/package/names.ts";
import { parseTypedLines } from "../../../model/search/typed-names.ts";
import { links } from "../../../model/text/links.ts";
import { loadAccount } from "../../../services/account/account.ts";
import { loadComparedLines } from "../../../services/compare/compare.ts";
import { type Comparison, compareDownloads } from "../../../services/downloads/comparison.ts";
import { overviewPending } from "../../../services/package/overview.ts";
import { NO_DEADLINE } from "../../../services/resources/deadline.ts";
import {
  checkDates,
  comparisonLoading,
  omissionsOf,
  readingParams,
  toChart,
} from "../../components/download-chart.tsx";
import { type Refused, refusalOf } from "../../components/field.tsx";
import { yearChart } from "../../components/figures.tsx";
import { type GetRoute, partsDeadline, subjectDeadline } from "../../http/page.tsx";
import { csvFile } from "../../http/reply/csv.ts";
import { SVG_HEADERS, TYPES } from "../../http/reply/headers.ts";
import { need, Problem } from "../../http/reply/problem.ts";
import type { Content } from "../../http/reply/respond.ts";
import { isCrawler } from "../../http/request/crawler.ts";
import {
  optionalText,
  packages,
  type ReadingQuery,
  readingFields,
  toReading,
} from "../../http/request/fields.ts";
import { THEMES } from "../../http/request/theme.ts";
import type { Site } from "../../site.ts";
import { ComparePage } from "./compare.tsx";

const EMBED_MAX_AGE_SECONDS = 3600;

function comparisonCsv(comparison: Comparison): Content {
  const { lines } = comparison;
  // The extra column is only for a failure: a name that has no counts leaves the same columns on every try.
  const failed = lines.some(
    ({ data }) =>
      data.status === "unavailable" ||
      foundValue(data)?.leftOut.some((part) => part.data.status === "unavailable"),
  );
  const note = failed && omissionsOf(comparison, "included").join(" ");
  const columns = lines.map(({ data }) => foundValue(data)?.buckets ?? []);
  const rows = (columns.find((buckets) => buckets.length > 0) ?? []).map(
    ({ start, end, partial, missingDays }, index) => [
      ...[start, end],
      ...columns.map((buckets) => buckets[index]?.downloads),
      ...[partial, missingDays],
      ...(note ? [index === 0 ? note : ""] : []),
    ],
  );
  return csvFile("downloads", [
    [
      "start",
      "end",
      ...lines.map(({ label }) => label),
      "partial",
      "missing_days",
      ...(note ? ["note"] : []),
    ],
    ...rows,
  ]);
}

/** The lines of the address with those just typed, or as many as can be kept and why the rest cannot. */
function chooseLines(packages: string, typed = ""): [Line[], Refused?] {
  let kept: Line[] | undefined;
  try {
    kept = parseLines(packages);
    return [parseLines([packages, ...parseTypedLines(typed)].join(","))];
  } catch (error) {
    return [kept ?? [], refusalOf(error, kept ? typed : packages)];
  }
}

export function compareRoutes(get: GetRoute, { ctx, absolute }: Site): void {
  /** For an export, which gives the lines that have counts, and fails only when none has. */
  async function wholeComparison(text: string, query: ReadingQuery): Promise<Comparison> {
    const lines = parseLines(text);
    if (lines.length === 0) throw new InputError("packages is missing. Name up to 10, separated by commas.");
    const comparison = await compareDownloads(ctx, lines, toReading(query), NO_DEADLINE);
    const all = comparison.lines.map(({ data }) => data);
    const [deciding] = [
      all.find(({ status }) => status === "found"),
      all.find(({ status }) => status === "unavailable"),
      ...all,
    ].filter((data) => data !== undefined);
    if (deciding) need(deciding);
    return comparison;
  }

  async function accountChart(account: string): Promise<[Chart, Content["cachePolicy"]?]> {
    const { value } = need(await loadAccount(ctx, parseAccountName(account), subjectDeadline()));
    if (!value.series)
      throw new Problem(value.pending > 0 ? 503 : 404, "This account has no download counts yet.");
    return [yearChart(`@${value.name}`, value.series), value.pending > 0 ? "volatile" : undefined];
  }

  async function packagesChart(text: string, query: ReadingQuery): Promise<[Chart, Content["cachePolicy"]?]> {
    const comparison = await wholeComparison(text, query);
    return [toChart(comparison)];
  }

  const pageFields = {
    packages,
    add: optionalText("More packages.", 12_000),
    format: Type.Optional(Type.Enum(["csv"])),
    ...readingFields,
  };
  get("/compare", pageFields, async ({ query: given, request }) => {
    if (given.format) return comparisonCsv(await wholeComparison(given.packages, given));
    const [lines, refusedNames] = chooseLines(given.packages, given.add);
    const [query, refusedDates] = checkDates(given);
    const labels = lines.map(({ label }) => label);
    const params = readingParams(query);
    const canonical = links.compare(labels, params);
    if (given.add && !refusedNames) return { redirect: canonical };

    const deadline = partsDeadline();
    const sizing = { deadline, storedOnly: isCrawler(request) };
    const comparison = await loadComparedLines(ctx, lines, toReading(query), deadline, sizing);
    const sizesLoading = comparison.lines.some(({ sizes }) => anyPending(sizes?.bundle, sizes?.install));
    const overviews = comparison.lines.map(({ overview }) => overview);
    const factsLoading = overviews.some(
      (each) => each.status === "pending" || (each.status === "found" && overviewPending(each.value)),
    );
    const embeds = [
      { label: "downloads chart", image: absolute(links.chart(labels, params)), page: absolute(canonical) },
    ];
    return {
      status: refusedNames || refusedDates ? 400 : 200,
      title: labels.join(" vs ") || "Compare packages",
      description: `Compare the downloads, size, types and advisories of ${labels.join(", ") || "npm packages"}.`,
      canonical,
      image:
        lines.length > 0
          ? links.socialImage("compare", { packages: labels.join(","), ...params })
          : undefined,
      loading: comparisonLoading(comparison) ? "essential" : (factsLoading || sizesLoading) && "detail",
      body: <ComparePage {...{ comparison, query, embeds, refusedNames, refusedDates }} now={ctx.now()} />,
    };
  });

  const imageFields = {
    packages,
    account: optionalText("An account, in place of packages."),
    theme: Type.Enum(THEMES, { default: "auto" }),
    ...readingFields,
  };
  get("/chart.svg", imageFields, async ({ query }) => {
    const [chart, cachePolicy] = await (query.account
      ? accountChart(query.account)
      : packagesChart(query.packages, query));
    return {
      type: TYPES.svg,
      body: renderChartImage(chart, query),
      headers: SVG_HEADERS,
      cachePolicy,
      maxAgeSeconds: EMBED_MAX_AGE_SECONDS,
    };
  });
}
