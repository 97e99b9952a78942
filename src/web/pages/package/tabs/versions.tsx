// Versions by major. Only a few of each are shown until a major is opened, so thousands cost no more than tens.

import type { VNode } from "preact";
import { causeOf, foundValue, type Lookup, PENDING } from "../../../../model/lookup.ts";
import type { Advisory } from "../../../../model/package/advisory.ts";
import type { LivePackage, Release } from "../../../../model/package/package.ts";
import { groupByMajor, isPrerelease } from "../../../../model/package/versions.ts";
import { pageOf } from "../../../../model/paging.ts";
import { previousRelease, type ReleaseMark, releaseMarks } from "../../../../model/review/release-marks.ts";
import { formatBytes, formatCount, formatDate, plural } from "../../../../model/text/format.ts";
import { links } from "../../../../model/text/links.ts";
import { loadAdvisories } from "../../../../services/package/advisories.ts";
import { loadReleases } from "../../../../services/package/record.ts";
import { Columns, Pager, Table } from "../../../components/controls.tsx";
import { Absent, AdvisoryLine, Answer, severityTone, Tag, Unknown } from "../../../components/text.tsx";
import { optionalText, page } from "../../../http/request/fields.ts";
import { PairForm } from "../../review/pair-form.tsx";
import { defineTab, type Here, loaded } from "../tab.ts";

const SHOWN_OF_EACH = 6;
const MAJORS_ON_A_PAGE = 20;
const PAGE_SIZE = 200;

interface Listed extends Release {
  /** The version that its marks and its review start from. */
  previous: string | undefined;
  marks: ReleaseMark[];
}

interface Group {
  line: string;
  count: number;
  rows: Listed[];
}

interface Choice {
  /** The one major to list in full, such as `4.x`. */
  major?: string | undefined;
  page: number;
}

/**
 * The highest few, the pinned ones, and a few that changed something. Nightlies would crowd out the releases, so they
 * count only where there are none.
 */
function shortList(
  all: readonly Release[],
  pinned: ReadonlySet<string>,
  isMarked: (release: Release) => boolean,
): Release[] {
  if (all.length <= 2 * SHOWN_OF_EACH) return [...all];
  const stable = all.filter(({ version }) => !isPrerelease(version));
  const shown = new Set((stable.length > 0 ? stable : all).slice(0, SHOWN_OF_EACH));
  for (const release of stable.slice(SHOWN_OF_EACH, PAGE_SIZE))
    if (shown.size < 2 * SHOWN_OF_EACH && isMarked(release)) shown.add(release);
  return all.filter((release) => shown.has(release) || pinned.has(release.version));
}

/** `total` is of what is paged: the majors, or the versions of the one chosen. */
function listOf(
  releases: readonly Release[],
  pinned: ReadonlySet<string>,
  { major, page }: Choice,
): { groups: Group[]; total: number } {
  const indexes = new Map(releases.map((release, index) => [release, index]));
  const marksAt = releaseMarks(releases);
  const listed = (release: Release): Listed => {
    const index = indexes.get(release) ?? 0;
    return { ...release, previous: previousRelease(releases, index)?.version, marks: marksAt(index) };
  };
  const isMarked = (release: Release): boolean =>
    listed(release).marks.some(({ kind, warns }) => warns || kind === "engines");
  const lines = groupByMajor(releases).filter(([line]) => !major || line === major);
  const groups = (major ? lines : pageOf(lines, { page, size: MAJORS_ON_A_PAGE })).map(([line, all]) => ({
    line,
    count: all.length,
    rows: (major ? pageOf(all, { page, size: PAGE_SIZE }) : shortList(all, pinned, isMarked)).map(listed),
  }));
  return { groups, total: major ? (groups[0]?.count ?? 0) : lines.length };
}

function Advisories({ advisories: [worst, ...others] }: { advisories: readonly Advisory[] }): VNode | null {
  if (!worst) return null;
  return (
    <details>
      <summary>
        <Tag tone={severityTone(worst)}>
          {worst.malware
            ? "malware"
            : `${plural(others.length + 1, "advisory", "advisories")}, ${others.length > 0 ? "up to " : ""}${worst.severity}`}
        </Tag>
      </summary>
      {[worst, ...others].map((advisory) => (
        <p>
          <AdvisoryLine advisory={advisory} />
        </p>
      ))}
    </details>
  );
}

interface Props extends Choice {
  record: LivePackage;
  /** The version that the page is about. */
  current: string;
  groups: Group[];
  total: number;
  sized: boolean;
  advisoriesOn(version: string): Lookup<Advisory[]>;
  here: Here;
}

function Row({ release, record, current, sized, advisoriesOn }: Props & { release: Listed }): VNode {
  const { version, published, unpackedSize, deprecated, provenance, previous, marks } = release;
  const isCurrent = version === current;
  return (
    <tr aria-current={isCurrent ? "true" : undefined}>
      <th scope="row" class="version">
        <a href={links.package(record.name, version)} rel="nofollow">
          {version}
        </a>
      </th>
      <td class="nowrap">{published ? formatDate(published) : <Unknown />}</td>
      {sized && <td class="figure">{unpackedSize === null ? <Unknown /> : formatBytes(unpackedSize)}</td>}
      <td>
        {previous && (
          <a
            href={links.diff(record.name, previous, version)}
            rel="nofollow"
            aria-label={`Changes from ${previous} to ${version}`}
          >
            Changes
          </a>
        )}
      </td>
      <td class="findings">
        <p class="tags">
          {record.tags.map(([tag, tagged]) => tagged === version && <Tag tone="good">{tag}</Tag>)}
          {isCurrent && version !== record.latest.version && <Tag tone="good">this version</Tag>}
          {provenance && <small>provenance</small>}
          {marks.map(({ text, warns }) => (
            <Tag tone={warns ? "warn" : "plain"}>{text}</Tag>
          ))}
          {deprecated && <Tag tone="bad">deprecated</Tag>}
          {deprecated}
        </p>
        <Advisories advisories={foundValue(advisoriesOn(version)) ?? []} />
      </td>
    </tr>
  );
}

function VersionsTab(props: Props): VNode {
  const { record, current, groups, total, sized, advisoriesOn, major, page, here } = props;
  const columns = ["Version", "Published", ...(sized ? [" Unpacked size"] : []), "Review", "Tags and notes"];
  const rows = groups.flatMap((group) => group.rows);
  const unknown = rows
    .map(({ version }) => advisoriesOn(version))
    .find((lookup) => lookup.status !== "found");
  const latest = record.latest.version;
  const from = current === latest ? rows.find(({ version }) => version === latest)?.previous : current;
  return (
    <>
      <div class="lead-row">
        <Answer>
          {plural(record.versionCount, "version")}
          {record.created && ` since ${formatDate(record.created)}`}. The latest is {latest}.
        </Answer>
        {record.versionCount > 1 && <PairForm name={record.name} from={from ?? ""} to={latest} />}
      </div>
      {major && (
        <p>
          {groups.length === 0 && `There is no version in ${major}. `}
          <a href={here({ tab: "versions" })}>Show every major</a>
        </p>
      )}
      {(major ? groups.length : total) > 0 && (
        <Table label="Versions">
          <Columns names={columns} />
          {groups.map(({ line, count, rows: shown }) => (
            <tbody>
              <tr class="group">
                <th scope="rowgroup" colSpan={columns.length}>
                  {line} <small>{plural(count, "version")}</small>{" "}
                  {!major && shown.length < count && (
                    <a href={here({ tab: "versions", major: line })} rel="nofollow">
                      Show all {formatCount(count)}
                    </a>
                  )}
                </th>
              </tr>
              {shown.map((release) => (
                <Row {...props} release={release} />
              ))}
            </tbody>
          ))}
        </Table>
      )}
      {!sized && <p class="muted">This registry gives no sizes.</p>}
      {unknown && <p class="muted">Advisories are not marked. {causeOf(unknown)}</p>}
      <Pager
        page={page}
        size={major ? PAGE_SIZE : MAJORS_ON_A_PAGE}
        total={total}
        href={(to) => here({ tab: "versions", major, page: to })}
      />
    </>
  );
}

export const versionsTab = defineTab({
  name: "versions",
  fields: { major: optionalText("The one major to list.", 30), page },
  count: ({ record }) => record.versionCount,
  async load({ site: { ctx }, version: { record, manifest }, query, here, deadline }) {
    const releases = await loadReleases(ctx, record);
    if (releases.status !== "found") return loaded(<Absent lookup={releases} />, releases);
    const list = listOf(
      releases.value,
      new Set([manifest.version, ...record.tags.map(([, version]) => version)]),
      query,
    );
    const { name } = record;
    const pins = list.groups.flatMap(({ rows }) => rows.map(({ version }) => ({ name, version })));
    const audit = await deadline.or(loadAdvisories(ctx, pins), null);
    const body = (
      <VersionsTab
        {...query}
        {...list}
        record={record}
        current={manifest.version}
        sized={releases.value.some(({ unpackedSize }) => unpackedSize !== null)}
        advisoriesOn={(version) => audit?.({ name, version }) ?? PENDING}
        here={here}
      />
    );
    return { ...loaded(body, releases), loading: !audit && "detail" };
  },
});
