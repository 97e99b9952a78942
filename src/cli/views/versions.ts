import { formatBytes, formatDate, plural } from "../../model/text/format.ts";
import type { VersionsAnswer } from "../../services/answers/versions.ts";
import { wrapped } from "../output/layout.ts";
import { type Column, table } from "../output/table.ts";
import { accent, bad, dim, good, joined, type Line, stacked, warn } from "../output/text.ts";

type Row = VersionsAnswer["versions"][number];

const HIGHEST_SHOWN = 30;

const COLUMNS: Column<Row>[] = [
  { title: "Version", cell: ({ version }) => version },
  { title: "Tags", cell: ({ tags }) => accent(tags.join(", ")), spare: 1 },
  { title: "Published", cell: ({ published }) => published && formatDate(published), align: "right" },
  {
    title: "Size",
    cell: ({ unpackedSize }) => unpackedSize !== null && formatBytes(unpackedSize),
    align: "right",
    spare: 2,
  },
  {
    title: "Publisher",
    cell: ({ publisher, trustedPublisher }) => joined([publisher, trustedPublisher && dim("(trusted)")], " "),
    spare: 4,
  },
  { title: "Provenance", cell: ({ provenance }) => provenance && good("attested"), spare: 3 },
];

export function versionsView(versions: readonly Row[], all: boolean, width: number): Line[] {
  const shown = versions.filter(({ tags }, index) => all || index < HIGHEST_SHOWN || tags.length > 0);
  const remark = {
    title: "",
    cell: ({ deprecation, changes }: Row) =>
      joined([
        ...changes.map(({ text, warns }) => (warns ? warn : dim)(text)),
        deprecation !== null && [bad("Deprecated: "), deprecation],
      ]),
  };
  const hidden = versions.length - shown.length;
  return stacked(
    table(shown, { columns: COLUMNS, remark }, width),
    hidden > 0 && wrapped(dim(`${plural(hidden, "more version")}. Add --all to list them.`), width),
  );
}
