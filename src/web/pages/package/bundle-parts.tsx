// What a bundle is made of, by package: a treemap, and the same as a table.
import type { VNode } from "preact";
import { lineColour } from "../../../charts/palette.ts";
import { layOutTreemap } from "../../../charts/treemap.ts";
import type { BundleSize } from "../../../model/checks/bundle.ts";
import { formatBytes, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import { Columns, Table } from "../../components/controls.tsx";

const MAX_TILES = 12;

type Props = Pick<BundleSize, "packages">;

const sumOf = (packages: Props["packages"]): number => packages.reduce((sum, { bytes }) => sum + bytes, 0);

function Treemap({ packages }: Props): VNode {
  const rest = packages.length > MAX_TILES + 1 ? packages.slice(MAX_TILES) : [];
  const parts = packages
    .slice(0, packages.length - rest.length)
    .map(({ name, bytes }) => ({ label: name, value: bytes }));
  if (rest.length > 0) parts.push({ label: plural(rest.length, "other"), value: sumOf(rest) });
  return (
    <svg class="treemap" role="img" aria-label="The bundle by package. The table below has the figures.">
      {layOutTreemap(parts).map(({ part: { label, value }, x, y, width, height }, index) => (
        <svg
          class={`chart-${lineColour(index)}`}
          x={`${x}%`}
          y={`${y}%`}
          width={`${width}%`}
          height={`${height}%`}
        >
          <title>{`${label}: ${formatBytes(value)}`}</title>
          <rect width="100%" height="100%" />
          {width > 8 && height > 10 && (
            <text x="7" y="19">
              {label}
            </text>
          )}
          {width > 8 && height > 18 && (
            <text x="7" y="36">
              {formatBytes(value)}
            </text>
          )}
        </svg>
      ))}
    </svg>
  );
}

const PartTable = ({ packages, total, label }: Props & { total: number; label: string }): VNode => (
  <Table label={label}>
    <Columns names={["Package", " Minified", " Share"]} />
    <tbody>
      {packages.map(({ name, version, bytes }) => (
        <tr>
          <th scope="row">
            <a href={links.package(name, version, { tab: "size" })} rel="nofollow">
              {name}
            </a>{" "}
            <span class="version">{version}</span>
          </th>
          <td class="figure">{formatBytes(bytes)}</td>
          <td class="figure">{((100 * bytes) / total).toFixed(1)}%</td>
        </tr>
      ))}
    </tbody>
  </Table>
);

export function BundleParts({ packages }: Props): VNode {
  const total = sumOf(packages);
  const rest = packages.slice(MAX_TILES);
  return (
    <>
      <h2>What it is made of</h2>
      {packages.length > 1 && <Treemap packages={packages} />}
      <PartTable label="The bundle by package" packages={packages.slice(0, MAX_TILES)} total={total} />
      {rest.length > 0 && (
        <details>
          <summary>{plural(rest.length, "smaller package")}</summary>
          <PartTable label="Smaller packages" packages={rest} total={total} />
        </details>
      )}
    </>
  );
}
