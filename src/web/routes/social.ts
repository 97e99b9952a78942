// The PNG that a posted link unfurls to.
import { renderSocialCard } from "../../charts/social-card.ts";
import { parseLines } from "../../model/downloads/comparison.ts";
import { LAST_YEAR } from "../../model/downloads/period.ts";
import { InputError } from "../../model/input-error.ts";
import { foundValue } from "../../model/lookup.ts";
import { parseSubject, type Subject } from "../../model/package/subject.ts";
import { asOfText, type Summary } from "../../model/search/summary.ts";
import { formatCompact, formatGrowth, plural } from "../../model/text/format.ts";
import { loadAccount } from "../../services/account/account.ts";
import type { Context } from "../../services/context.ts";
import { compareDownloads } from "../../services/downloads/comparison.ts";
import { loadSeries } from "../../services/downloads/series.ts";
import { summaryOf } from "../../services/package/overview.ts";
import { loadVersion } from "../../services/package/record.ts";
import { deadlineIn } from "../../services/resources/deadline.ts";
import { toChart } from "../components/download-chart.tsx";
import { yearChart } from "../components/figures.tsx";
import type { GetRoute } from "../http/page.tsx";
import { TYPES } from "../http/reply/headers.ts";
import { need, Problem } from "../http/reply/problem.ts";
import { packages, type ReadingQuery, readingFields, toReading } from "../http/request/fields.ts";
import type { Site } from "../site.ts";
import { toPng } from "../social-image.ts";

type SocialCard = Parameters<typeof renderSocialCard>[0];

const WAIT_MS = 4000;
const MOST_WAITING = 20;

function figuresOf({ downloads, growth }: Pick<Summary, "downloads" | "growth">): SocialCard["figures"] {
  const all = [
    { label: "Weekly downloads", value: downloads?.week, format: formatCompact },
    { label: `30 days ${asOfText(downloads) ?? ""}`.trim(), value: downloads?.month, format: formatCompact },
    { label: "4-week growth", value: growth, format: formatGrowth },
  ];
  return all.flatMap(({ label, value, format }) =>
    typeof value === "number" ? [{ label, value: format(value) }] : [],
  );
}

async function subjectCard(ctx: Context, { type, name }: Subject): Promise<SocialCard> {
  const deadline = deadlineIn(WAIT_MS);
  if (type === "account") {
    const account = need(await loadAccount(ctx, name, deadline)).value;
    const title = `@${name}`;
    const figures = account.uncounted > 0 ? [] : figuresOf(account);
    return {
      title,
      subtitle: plural(account.packages.length, "package"),
      figures,
      chart: account.series && yearChart(title, account.series),
    };
  }
  const version = need(await loadVersion(ctx, { name, wanted: null })).value;
  const lookup = await deadline.lookup(loadSeries(ctx, name, LAST_YEAR));
  const series = foundValue(lookup);
  const figures = [
    { label: "Version", value: version.manifest.version },
    ...figuresOf(await summaryOf(ctx, version, lookup)),
  ];
  return {
    title: name,
    subtitle: version.manifest.description ?? "",
    figures,
    chart: series && yearChart(name, series),
  };
}

async function compareCard(ctx: Context, query: ReadingQuery & { packages: string }): Promise<SocialCard> {
  const lines = parseLines(query.packages);
  if (lines.length === 0) throw new InputError("packages is missing.");
  const chart = toChart(await compareDownloads(ctx, lines, toReading(query), deadlineIn(WAIT_MS)));
  return {
    title: lines.map(({ label }) => label).join(" vs "),
    subtitle: chart.notes?.join(" ") || "Downloads compared",
    figures: [],
    chart: chart.lines.length > 0 ? chart : null,
  };
}

export function socialRoutes(get: GetRoute, { ctx }: Site): void {
  let waiting = 0;
  get("/social/*", { packages, ...readingFields }, async ({ rest, query }) => {
    const subject = rest.replace(/\.png$/, "");
    const card = await (subject === "compare"
      ? compareCard(ctx, query)
      : subjectCard(ctx, parseSubject(subject)));
    if (waiting >= MOST_WAITING)
      throw new Problem(503, "Too many images are being drawn. Try again shortly.");
    waiting++;
    const body = await toPng(ctx.pool, renderSocialCard(card)).finally(() => waiting--);
    return { type: TYPES.png, body, maxAgeSeconds: 3600 };
  });
}
