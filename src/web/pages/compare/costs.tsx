// What each compared version costs, and where it runs.
import type { VNode } from "preact";
import { type BundleSize, browserObstacle } from "../../../model/checks/bundle.ts";
import { formatInstallSize } from "../../../model/checks/sizes.ts";
import { causeOf, foundValue, type Lookup, type NotFound } from "../../../model/lookup.ts";
import { formatInWords } from "../../../model/package/file-facts.ts";
import { formatBytes, formatCount } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { ComparedLine } from "../../../services/compare/compare.ts";
import type { Overview } from "../../../services/package/overview.ts";
import type { Sizes } from "../../../services/package/sizes.ts";
import { Columns, Table } from "../../components/controls.tsx";
import { Tag, Unknown } from "../../components/text.tsx";

const Unmeasured = ({ lookup }: { lookup: NotFound }): VNode => (
  <span class="muted" title={causeOf(lookup)}>
    {lookup.status === "pending" ? "measuring…" : "unknown"}
  </span>
);

function Bundle({ bundle, href }: { bundle: Lookup<BundleSize>; href: string }): VNode {
  if (bundle.status !== "found") return <Unmeasured lookup={bundle} />;
  const { gzipped, failure } = bundle.value;
  const obstacle = browserObstacle(bundle.value);
  return (
    <>
      {obstacle && <Tag>needs Node</Tag>}{" "}
      <a href={href} rel="nofollow" title={failure ?? obstacle ?? undefined}>
        {gzipped === null ? "no bundle" : formatBytes(gzipped)}
      </a>
    </>
  );
}

function Row({
  label,
  overview: { record, manifest, facts },
  sizes: { bundle, install },
}: {
  label: string;
  overview: Overview;
  sizes: Sizes;
}): VNode {
  const { version, format, engines, installFieldsOnly } = manifest;
  return (
    <tr>
      <th scope="row" class="nowrap">
        {label}
      </th>
      <td class="version">{version}</td>
      <td class="figure">
        <Bundle bundle={bundle} href={links.package(record.name, version, { tab: "size" })} />
      </td>
      <td class="figure">
        {install.status === "found" ? formatInstallSize(install.value) : <Unmeasured lookup={install} />}
      </td>
      <td class="figure">
        {install.status === "found" ? formatCount(install.value.packages) : <Unmeasured lookup={install} />}
      </td>
      <td class="nowrap">
        {(!installFieldsOnly && formatInWords(format, foundValue(facts.files)?.shape ?? null)) || <Unknown />}
      </td>
      <td class="nowrap">{engines.map((pair) => pair.join(" ")).join(", ") || "Any"}</td>
    </tr>
  );
}

export function Costs({ lines }: { lines: readonly ComparedLine[] }): VNode | null {
  const rows = lines.flatMap(({ label, overview, sizes }) =>
    overview.status === "found" && sizes
      ? [<Row label={label} overview={overview.value} sizes={sizes} />]
      : [],
  );
  return rows.length === 0 ? null : (
    <>
      <div class="heading">
        <h2>Size and compatibility</h2>
        <p class="muted">With dependencies. A bundle is minified and gzipped</p>
      </div>
      <Table label="Size and compatibility of each package">
        <Columns
          names={[
            "Package",
            "Version",
            " Bundle size",
            " Install size",
            " Total packages",
            "Module format",
            "Engines",
          ]}
        />
        <tbody>{rows}</tbody>
      </Table>
    </>
  );
}
