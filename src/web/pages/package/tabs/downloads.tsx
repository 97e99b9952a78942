// A package's download history, and how its versions are adopted.

import type { VNode } from "preact";
import type { Chart } from "../../../../charts/chart.ts";
import { renderChart } from "../../../../charts/page-chart.ts";
import { addDays, type Day } from "../../../../model/day.ts";
import type { LineShare } from "../../../../model/downloads/adoption.ts";
import type { Bucket } from "../../../../model/downloads/buckets.ts";
import { foundValue, type Lookup } from "../../../../model/lookup.ts";
import type { Release } from "../../../../model/package/package.ts";
import { formatCount, formatDate, formatGrowth } from "../../../../model/text/format.ts";
import { links } from "../../../../model/text/links.ts";
import type { Adoption } from "../../../../services/downloads/adoption.ts";
import { loadAdoption } from "../../../../services/downloads/adoption.ts";
import type { Comparison } from "../../../../services/downloads/comparison.ts";
import { compareDownloads, growthOver } from "../../../../services/downloads/comparison.ts";
import { loadReleases } from "../../../../services/package/record.ts";
import { Columns, Table } from "../../../components/controls.tsx";
import {
  ChartControls,
  checkDates,
  DownloadChart,
  type RefusedDates,
  readingParams,
} from "../../../components/download-chart.tsx";
import { Figure } from "../../../components/figures.tsx";
import { Absent, Live, Markup } from "../../../components/text.tsx";
import type { ReadingQuery } from "../../../http/request/fields.ts";
import { readingFields, toReading } from "../../../http/request/fields.ts";
import { defineTab, type Here, loaded } from "../tab.ts";

const MOST_LINES = 10;

const releaseMarks = (releases: readonly Release[]): Chart["releases"] =>
  releases.flatMap(({ version, published }) =>
    published && !version.includes("-") ? [{ version, day: published.slice(0, 10) as Day }] : [],
  );

const largest = (shares: readonly LineShare[]): LineShare[] => {
  const kept = new Set(shares.toSorted((a, b) => b.downloads - a.downloads).slice(0, MOST_LINES));
  return shares.filter((share) => kept.has(share));
};

const Shares = ({ by, shares }: { by: string; shares: readonly LineShare[] }): VNode => (
  <Table label={`Last week's downloads by ${by.toLowerCase()}`}>
    <Columns
      names={[shares.length > MOST_LINES ? `${by} (top ${MOST_LINES})` : by, " Downloads", " Share"]}
    />
    <tbody>
      {largest(shares).map(({ line, downloads, share }) => (
        <tr>
          <th scope="row" class="version">
            {line}
          </th>
          <td class="figure">{formatCount(downloads)}</td>
          <td class="figure">
            {(share * 100).toFixed(1)}% <progress value={share.toFixed(3)} aria-hidden="true" />
          </td>
        </tr>
      ))}
    </tbody>
  </Table>
);

/** A week without a snapshot is a gap. */
function adoptionChart({ majors, snapshots }: Adoption, first: Day, last: Day): Chart {
  const byDay = new Map(snapshots.map((snapshot) => [snapshot.day, snapshot.majors]));
  const bucketsOf = (line: string): Bucket[] => {
    const buckets: Bucket[] = [];
    for (let day = first; day <= last; day = addDays(day, 7)) {
      const shares = byDay.get(day);
      const percent = shares
        ? Math.round((shares.find((each) => each.line === line)?.share ?? 0) * 1000) / 10
        : null;
      buckets.push({
        start: addDays(day, -7),
        end: addDays(day, -1),
        downloads: percent,
        partial: false,
        missingDays: 0,
      });
    }
    return buckets;
  };
  const lines = largest(majors).map(({ line }) => ({ label: line, buckets: bucketsOf(line) }));
  return { title: "Share of downloads by major", lines, by: "week", scale: "linear", unit: "percent" };
}

function AdoptionReport({ adoption }: { adoption: Adoption }): VNode {
  const [first, last] = [adoption.snapshots[0]?.day, adoption.snapshots.at(-1)?.day];
  if (adoption.majors.length === 0) return <p class="empty">No version was downloaded last week.</p>;
  return (
    <>
      <div class="halves">
        <Shares by="Major" shares={adoption.majors} />
        <Shares by="Minor" shares={adoption.minors} />
      </div>
      {first && last && first < last && (
        <Markup class="panel" html={renderChart(adoptionChart(adoption, first, last), { size: "large" })} />
      )}
      <p class="muted">
        npm gives these figures for the last week only, so this site takes a snapshot each week of packages
        that are watched or recently viewed.{" "}
        {first && `Snapshots of this one exist since the week of ${formatDate(first)}.`}
      </p>
    </>
  );
}

interface Props {
  name: string;
  comparison: Comparison;
  /** Against the period of the same length before it. */
  growth: number | null;
  releases: readonly Release[];
  adoption: Lookup<Adoption>;
  query: ReadingQuery;
  refused?: RefusedDates;
  here: Here;
}

function DownloadsTab({ name, comparison, growth, releases, adoption, query, refused, here }: Props): VNode {
  const total = foundValue(comparison.lines[0]?.data)?.total;
  if (comparison.lines[0]?.data.status === "off") return <DownloadChart comparison={comparison} />;
  return (
    <>
      <ChartControls
        path={here()}
        kept={{ tab: "downloads" }}
        query={query}
        comparison={comparison}
        refused={refused}
      />
      <Live id="history">
        {typeof total === "number" && (
          <div class="row spread">
            <dl class="figures">
              <Figure label="Downloads in this range">{formatCount(total)}</Figure>
              {growth !== null && <Figure label="Against the period before">{formatGrowth(growth)}</Figure>}
            </dl>
            <span class="row">
              <a
                class="button"
                rel="nofollow"
                href={links.compare([name], { ...readingParams(query), format: "csv" })}
              >
                Export CSV
              </a>
              <a
                class="button"
                rel="nofollow"
                href={links.api("downloads", name, {
                  ...readingParams(query),
                  by: comparison.by,
                  scale: null,
                })}
              >
                Export JSON
              </a>
            </span>
          </div>
        )}
        <DownloadChart comparison={comparison} releases={releaseMarks(releases)} />
      </Live>
      <h2 id="adoption">Version adoption, last week</h2>
      <Live id="versions-used">
        {adoption.status === "found" ? (
          <AdoptionReport adoption={adoption.value} />
        ) : (
          <Absent lookup={adoption} missing="No downloads have been counted by version yet." />
        )}
      </Live>
    </>
  );
}

export const downloadsTab = defineTab({
  name: "downloads",
  wholePackage: "These are the downloads of all versions",
  fields: { ...readingFields },
  async load({ site: { ctx }, version: { record }, overview, query: given, here, deadline }) {
    const { name } = record;
    const [query, refused] = checkDates(given);
    const [comparison, adoption, releases] = await Promise.all([
      compareDownloads(ctx, [{ label: name, names: [name] }], toReading(query), deadline, overview),
      deadline.lookup(loadAdoption(ctx, name)),
      loadReleases(ctx, record),
    ]);
    const growth =
      comparison.range && query.range !== "all"
        ? await growthOver(ctx, name, comparison.range, deadline)
        : null;
    const body = (
      <DownloadsTab
        {...{ name, comparison, adoption, query, refused, here }}
        growth={foundValue(growth)}
        releases={foundValue(releases) ?? []}
      />
    );
    return {
      ...loaded(body, adoption, growth, comparison.registry, ...comparison.lines.map(({ data }) => data)),
      status: refused && 400,
    };
  },
});
