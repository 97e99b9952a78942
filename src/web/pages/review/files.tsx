// The changed files of a review, each with its highlighted hunks and an address for every line.
import type { VNode } from "preact";
import type { Lookup } from "../../../model/lookup.ts";
import type { DiffLine, FileChange, ShownFile } from "../../../model/review/file-change.ts";
import { formatCount, plural } from "../../../model/text/format.ts";
import { Absent, Tag } from "../../components/text.tsx";

/** Letters, digits and marks that need no escaping in an address or in HTML. Distinct paths stay distinct. */
const anchorOf = (path: string): string =>
  `f-${path.replace(/[^\w./-]/g, (mark) => `~${mark.charCodeAt(0).toString(16)}~`)}`;

const ELEMENTS = { "+": "ins", "-": "del", " ": "span" };

// Line links stay out of the tab order, which thousands of them would swamp.
function lineHtml(anchor: string, { sign, from, to, html }: DiffLine): string {
  const id = `${anchor}${to === null ? `:L${from}` : `:R${to}`}`;
  const element = ELEMENTS[sign];
  return `<${element} id="${id}"><a href="#${id}" tabindex="-1">${to ?? from}</a><code>${html}\n</code></${element}>`;
}

function Hunks({ path, hunks }: ShownFile): VNode {
  const anchor = anchorOf(path);
  const html = hunks
    .map((hunk) => hunk.map((line) => lineHtml(anchor, line)).join(""))
    .join('<span class="gap"></span>');
  return <pre class="diff numbered" dangerouslySetInnerHTML={{ __html: html }} />;
}

export const LineCounts = ({ added, removed }: Pick<FileChange, "added" | "removed">): VNode => (
  <span class="nowrap">
    <span class="growth good">+{formatCount(added ?? 0)}</span>{" "}
    <span class="growth bad">−{formatCount(removed ?? 0)}</span>
  </span>
);

interface Props {
  file: FileChange;
  /** `null` when its lines were not asked for. */
  shown: Lookup<ShownFile[]> | null;
  /** Its own page, unless this is it. */
  href: string | null;
}

function Body({ file, shown, href }: Props): VNode {
  if (file.omitted)
    return <p class="muted">{file.omitted === "binary" ? "A binary file." : "Too large to compare."}</p>;
  if (file.added === 0 && file.removed === 0) return <p class="muted">An empty file.</p>;
  if (shown && shown.status !== "found") return <Absent lookup={shown} />;
  const lines = shown?.value.find(({ path }) => path === file.path);
  return (
    <>
      {lines && <Hunks {...lines} />}
      {href && (!lines || lines.linesLeft > 0) && (
        <p>
          <a href={href} rel="nofollow">
            {lines ? `Show all, with ${plural(lines.linesLeft, "more line")}` : "Show its lines"}
          </a>
        </p>
      )}
    </>
  );
}

export function ChangedFile(props: Props): VNode {
  const { path, status, fold, omitted } = props.file;
  return (
    <details class="changed" id={anchorOf(path)} open={props.shown !== null}>
      <summary>
        <code>{path}</code> {status !== "changed" && <Tag>{status}</Tag>}{" "}
        {(fold ?? omitted) && <Tag>{fold ?? omitted}</Tag>} {!omitted && <LineCounts {...props.file} />}
      </summary>
      <Body {...props} />
    </details>
  );
}
