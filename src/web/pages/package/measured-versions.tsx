// Bundle and install size across the versions that have been measured.
import type { VNode } from "preact";
import { formatInstallSize, type MeasuredVersion } from "../../../model/checks/sizes.ts";
import { formatBytes, formatCount } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import { Columns, Table } from "../../components/controls.tsx";
import { Unknown } from "../../components/text.tsx";

interface Props {
  name: string;
  current: string;
  measured: readonly MeasuredVersion[];
  /** Versions worth measuring next. */
  suggested: readonly string[];
}

const Bar = ({ value, among }: { value: number | null; among: (number | null)[] }): VNode | null =>
  value === null || among.length < 2 ? null : (
    <progress aria-hidden="true" value={value} max={Math.max(...among.map(Number), 1)} />
  );

export function MeasuredVersions({ name, current, measured, suggested }: Props): VNode {
  const link = (version: string): VNode => (
    <a class="version" href={links.package(name, version, { tab: "size" })} rel="nofollow">
      {version}
    </a>
  );
  return (
    <>
      <h2>Across versions</h2>
      {measured.length > 0 && (
        <Table label="Sizes of the versions measured">
          <Columns names={["Version", " Gzipped", " Install size", " Packages"]} />
          <tbody>
            {measured.map(({ version, gzipped, install }) => (
              <tr>
                <th scope="row" class="version">
                  {version === current ? <strong>{version}</strong> : link(version)}
                </th>
                <td class="figure">
                  {gzipped === null ? <Unknown>no bundle</Unknown> : formatBytes(gzipped)}
                  <Bar value={gzipped} among={measured.map((each) => each.gzipped)} />
                </td>
                <td class="figure">
                  {formatInstallSize(install)}
                  <Bar value={install.bytes} among={measured.map((each) => each.install.bytes)} />
                </td>
                <td class="figure">{formatCount(install.packages)}</td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
      <p class="muted">
        A version is listed once its Size tab has been opened.
        {suggested.length > 0 && (
          <>
            {" "}
            Measure{" "}
            {suggested.map((version, at) => (
              <>
                {at > 0 && ", "}
                {link(version)}
              </>
            ))}
            .
          </>
        )}
      </p>
    </>
  );
}
