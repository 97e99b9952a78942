import type { ComponentChildren, VNode } from "preact";
import { MAX_LINES } from "../../../model/downloads/comparison.ts";
import { causeOf, foundValue } from "../../../model/lookup.ts";
import { formatBytes, formatCount } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { ComparedLine, ComparedLines } from "../../../services/compare/compare.ts";
import type { Overview } from "../../../services/package/overview.ts";
import { Columns, Hidden, Table } from "../../components/controls.tsx";
import {
  ChartControls,
  DownloadChart,
  type RefusedDates,
  readingParams,
} from "../../components/download-chart.tsx";
import { type Embed, Embeds } from "../../components/embeds.tsx";
import { type Refused, TextField } from "../../components/field.tsx";
import { Age, Growth, Live, Tag, Unknown } from "../../components/text.tsx";
import type { ReadingQuery } from "../../http/request/fields.ts";
import { AdvisoryCount, TypesText } from "../package/facts.tsx";
import { Costs } from "./costs.tsx";
import { Leaders } from "./leaders.tsx";

const COLUMNS = [
  "Package",
  " In range",
  " Weekly",
  " Growth",
  "Published",
  "Created",
  " Unpacked",
  " Deps",
  "Types",
  "Licence",
  " Stars",
  "Own advisories",
];

const orUnknown = (value: number | null | undefined, format: (value: number) => string): ComponentChildren =>
  typeof value === "number" ? format(value) : <Unknown />;

function FactCells({
  overview: { record, manifest, facts },
  now,
}: {
  overview: Overview;
  now: number;
}): VNode {
  const { prod, optional } = manifest.dependencies;
  return (
    <>
      <td class="nowrap">{manifest.published ? <Age of={manifest.published} now={now} /> : <Unknown />}</td>
      <td class="nowrap">{record.created ? <Age of={record.created} now={now} /> : <Unknown />}</td>
      <td class="figure">{orUnknown(facts.unpackedSize, formatBytes)}</td>
      <td class="figure">{prod.length + optional.length}</td>
      <td class="nowrap">
        <TypesText name={record.name} types={facts.types} short />
      </td>
      <td class="nowrap">{manifest.licenses.join(", ") || <Unknown>none stated</Unknown>}</td>
      <td class="figure">{orUnknown(foundValue(facts.repository)?.stars, formatCount)}</td>
      <td class="nowrap">
        <AdvisoryCount advisories={facts.advisories} />
      </td>
    </>
  );
}

function Row({
  line: { label, wanted, data, downloads, growth, overview },
  now,
}: {
  line: ComparedLine;
  now: number;
}): VNode {
  const known = foundValue(overview);
  return (
    <tr>
      <th scope="row" class="nowrap">
        {known ? <a href={links.package(known.record.name, wanted)}>{label}</a> : label}{" "}
        {known?.summary.deprecated && <Tag tone="bad">deprecated</Tag>}
      </th>
      <td class="figure">{orUnknown(foundValue(data)?.total, formatCount)}</td>
      <td class="figure">{orUnknown(downloads?.week, formatCount)}</td>
      <td class="figure">{growth === null ? <Unknown /> : <Growth ratio={growth} />}</td>
      {overview.status === "found" ? (
        <FactCells overview={overview.value} now={now} />
      ) : (
        <td colSpan={COLUMNS.length - 4} class="muted">
          {causeOf(overview)}
        </td>
      )}
    </tr>
  );
}

function Chosen({
  labels,
  query,
  refused,
}: {
  labels: string[];
  query: ReadingQuery;
  refused?: Refused;
}): VNode {
  const params = readingParams(query);
  return (
    <div class="controls">
      {labels.map((label) => (
        <a
          class="button chip"
          rel="nofollow"
          href={links.compare(
            labels.filter((other) => other !== label),
            params,
          )}
          aria-label={`Remove ${label}`}
        >
          {label}
        </a>
      ))}
      {(labels.length < MAX_LINES || refused) && (
        <form action="/compare" class="row">
          <Hidden values={{ packages: labels.join(","), ...params }} />
          <TextField
            name="add"
            label="Package to add"
            placeholder={labels.length > 0 ? "Add a package" : "react, vue, svelte"}
            refused={refused}
          />
          <button type="submit" class="primary">
            Add
          </button>
        </form>
      )}
    </div>
  );
}

interface Props {
  comparison: ComparedLines;
  query: ReadingQuery;
  embeds: readonly Embed[];
  refusedNames?: Refused;
  refusedDates?: RefusedDates;
  now: number;
}

export function ComparePage({ comparison, query, refusedNames, refusedDates, embeds, now }: Props): VNode {
  const labels = comparison.lines.map(({ label }) => label);
  const params = { packages: labels.join(","), ...readingParams(query) };
  const counted = comparison.lines.some(({ data }) => data.status !== "off");
  return (
    <>
      <h1>Compare packages</h1>
      <Chosen labels={labels} query={query} refused={refusedNames} />
      {labels.length === 0 ? (
        <p class="lead">
          Add up to {MAX_LINES} packages, separated by commas. Write <code>old-name+new-name</code> to sum a
          package that was renamed, or <code>name@version</code> for the facts of one version.
        </p>
      ) : (
        <>
          <Live id="leaders">
            <Leaders lines={comparison.lines} />
          </Live>
          {counted && (
            <ChartControls
              path="/compare"
              kept={{ packages: params.packages }}
              query={query}
              refused={refusedDates}
              comparison={comparison}
            />
          )}
          <Live id="chart">
            <DownloadChart comparison={comparison} />
          </Live>
          <div class="heading">
            <h2>Facts</h2>
            <p class="muted">
              Growth is the last four weeks against the four before
              {comparison.lines.some(({ wanted }) => wanted) && ". Downloads are those of all versions"}
            </p>
            <span class="row">
              {counted && (
                <a class="button" rel="nofollow" href={links.compare(labels, { ...params, format: "csv" })}>
                  Export CSV
                </a>
              )}
              <a class="button" rel="nofollow" href={links.api("compare", undefined, params)}>
                Export JSON
              </a>
            </span>
          </div>
          <Live id="facts">
            <Table label="Facts about each package">
              <Columns names={COLUMNS} />
              <tbody>
                {comparison.lines.map((line) => (
                  <Row line={line} now={now} />
                ))}
              </tbody>
            </Table>
          </Live>
          <Live id="costs">
            <Costs lines={comparison.lines} />
          </Live>
          {counted && <Embeds embeds={embeds} />}
        </>
      )}
    </>
  );
}
