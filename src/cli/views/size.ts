import { browserObstacle } from "../../model/checks/bundle.ts";
import { formatInstallSize } from "../../model/checks/sizes.ts";
import { formatBytes, plural } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import type { BundleAnswer } from "../../services/answers/bundle.ts";
import { labelled, wrapped } from "../output/layout.ts";
import { type Column, table } from "../output/table.ts";
import { accent, dim, type Line, stacked, strong, warn } from "../output/text.ts";

const MOST_SHOWN = 10;
const BAR_CELLS = 20;

function partsTable({ packages }: BundleAnswer, width: number): Line[] {
  const total = packages.reduce((sum, { bytes }) => sum + bytes, 0);
  const rest = packages.slice(MOST_SHOWN);
  const others = {
    name: plural(rest.length, "other"),
    version: "",
    bytes: rest.reduce((sum, { bytes }) => sum + bytes, 0),
  };
  const columns: Column<BundleAnswer["packages"][number]>[] = [
    { title: "Made of", cell: ({ name }) => name },
    { title: "Version", cell: ({ version }) => dim(version), spare: 1 },
    { title: "Minified", cell: ({ bytes }) => formatBytes(bytes), align: "right" },
    { title: "Share", cell: ({ bytes }) => `${Math.round((100 * bytes) / total)}%`, align: "right" },
    { title: "", cell: ({ bytes }) => accent("█".repeat(Math.round((BAR_CELLS * bytes) / total))), spare: 2 },
  ];
  return table(rest.length > 1 ? [...packages.slice(0, MOST_SHOWN), others] : packages, { columns }, width);
}

function versionsTable({ measured }: BundleAnswer, width: number): Line[] {
  const columns: Column<BundleAnswer["measured"][number]>[] = [
    { title: "Measured", cell: ({ version }) => version },
    { title: "Gzipped", cell: ({ gzipped }) => gzipped !== null && formatBytes(gzipped), align: "right" },
    { title: "Install size", cell: ({ install }) => formatInstallSize(install), align: "right" },
  ];
  return table(measured, { columns }, width);
}

export function sizeView(answer: BundleAnswer, picked: readonly string[], width: number): Line[] {
  const { name, version, entry, minified, gzipped, failure, externals, install, installCause, entries } =
    answer;
  const obstacle = browserObstacle(answer);
  const bundle =
    gzipped === null || minified === null
      ? [warn("None. "), failure]
      : [strong(formatBytes(gzipped)), ` gzipped, ${formatBytes(minified)} minified`];
  return stacked(
    wrapped(
      [strong(name + entry.slice(1)), " ", accent(version), picked.length > 0 && ` { ${picked.join(", ")} }`],
      width,
    ),
    labelled(
      [
        ["Bundle", bundle],
        ["In a browser", obstacle && warn(obstacle)],
        ["Left outside", listInWords(externals, 8)],
        [
          "Install size",
          install
            ? `${formatInstallSize(install)} in ${plural(install.packages, "package")}`
            : dim(installCause),
        ],
        [
          "Other entries",
          listInWords(
            entries.filter((each) => each !== entry),
            8,
          ),
        ],
      ],
      width,
    ),
    answer.packages.length > 1 && partsTable(answer, width),
    answer.measured.length > 1 && versionsTable(answer, width),
  );
}
