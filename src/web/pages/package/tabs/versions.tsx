// Versions by major. Only a few of each are shown until a major is opened, so thousands cost no more than tens.

import type { VNode } from "preact";
import type { LivePackage, Release } from "../../../../model/package/package.ts";
import { groupByMajor, isPrerelease } from "../../../../model/package/versions.ts";
import { pageOf } from "../../../../model/paging.ts";
import { formatBytes, formatCount, formatDate, plural } from "../../../../model/text/format.ts";
import { links } from "../../../../model/text/links.ts";
import { loadReleases } from "../../../../services/package/record.ts";
import { Columns, Pager, Table } from "../../../components/controls.tsx";
import { Absent, Tag, Unknown } from "../../../components/text.tsx";
import { optionalText, page } from "../../../http/request/fields.ts";
import { defineTab, type Here, loaded } from "../tab.ts";

const SHOWN_OF_EACH = 6;
const MAJORS_ON_A_PAGE = 20;
const PAGE_SIZE = 200;

/** The highest few and the tagged ones. Nightlies would crowd out the releases, so they count only where there are none. */
function shortList(all: readonly Release[], tagged: ReadonlySet<string>): Release[] {
  if (all.length <= 2 * SHOWN_OF_EACH) return [...all];
  const stable = all.filter(({ version }) => !isPrerelease(version));
  const highest = (stable.length > 0 ? stable : all).slice(0, SHOWN_OF_EACH);
  return all.filter((release) => highest.includes(release) || tagged.has(release.version));
}

function Row({ record, release, sized }: { record: LivePackage; release: Release; sized: boolean }): VNode {
  const { version, published, unpackedSize, deprecated, provenance } = release;
  return (
    <tr>
      <th scope="row" class="version">
        <a href={links.package(record.name, version)} rel="nofollow">
          {version}
        </a>
      </th>
      <td class="nowrap">{published ? formatDate(published) : <Unknown />}</td>
      {sized && <td class="figure">{unpackedSize === null ? <Unknown /> : formatBytes(unpackedSize)}</td>}
      <td class="findings">
        <p class="tags">
          {record.tags.map(([tag, tagged]) => tagged === version && <Tag tone="good">{tag}</Tag>)}
          {provenance && <Tag>provenance</Tag>}
          {deprecated && <Tag tone="bad">deprecated</Tag>}
          {deprecated}
        </p>
      </td>
    </tr>
  );
}

interface Props {
  record: LivePackage;
  releases: readonly Release[];
  /** The one major to list in full, such as `4.x`. */
  major: string | undefined;
  page: number;
  here: Here;
}

function VersionsTab({ record, releases, major, page, here }: Props): VNode {
  const groups = groupByMajor(releases).filter(([line]) => !major || line === major);
  const paging = { page, size: major ? PAGE_SIZE : MAJORS_ON_A_PAGE };
  const tagged = new Set(record.tags.map(([, version]) => version));
  const rowsOf = (all: Release[]): Release[] => (major ? pageOf(all, paging) : shortList(all, tagged));
  const sized = releases.some(({ unpackedSize }) => unpackedSize !== null);
  const columns = ["Version", "Published", ...(sized ? [" Unpacked size"] : []), "Tags and notes"];
  return (
    <>
      {major && (
        <p>
          {groups.length === 0 && `There is no version in ${major}. `}
          <a href={here({ tab: "versions" })}>Show every major</a>
        </p>
      )}
      {groups.length > 0 && (
        <Table label="Versions">
          <Columns names={columns} />
          {(major ? groups : pageOf(groups, paging)).map(([line, all]) => {
            const rows = rowsOf(all);
            return (
              <tbody>
                <tr class="group">
                  <th scope="rowgroup" colSpan={columns.length}>
                    {line} <small>{plural(all.length, "version")}</small>{" "}
                    {!major && rows.length < all.length && (
                      <a href={here({ tab: "versions", major: line })} rel="nofollow">
                        Show all {formatCount(all.length)}
                      </a>
                    )}
                  </th>
                </tr>
                {rows.map((release) => (
                  <Row record={record} release={release} sized={sized} />
                ))}
              </tbody>
            );
          })}
        </Table>
      )}
      {!sized && <p class="muted">This registry gives no sizes.</p>}
      <Pager
        {...paging}
        total={major ? (groups[0]?.[1].length ?? 0) : groups.length}
        href={(to) => here({ tab: "versions", major, page: to })}
      />
    </>
  );
}

export const versionsTab = defineTab({
  name: "versions",
  fields: { major: optionalText("The one major to list.", 30), page },
  count: ({ record }) => record.versionCount,
  async load({ site, version: { record }, query, here }) {
    const releases = await loadReleases(site.ctx, record);
    const body =
      releases.status === "found" ? (
        <VersionsTab
          record={record}
          releases={releases.value}
          major={query.major}
          page={query.page}
          here={here}
        />
      ) : (
        <Absent lookup={releases} />
      );
    return loaded(body, releases);
  },
});
