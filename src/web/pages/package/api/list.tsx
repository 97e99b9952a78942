// The exports of an entry point, or the matches of a filter: a name, a line of signature and a sentence each.
import type { VNode } from "preact";
import type { Located } from "../../../../model/package/export-search.ts";
import { docOf, firstSentence, oneLine, specifierOf } from "../../../../model/package/exports.ts";
import { plural } from "../../../../model/text/format.ts";
import { cutShort } from "../../../../model/text/text.ts";
import type { Here } from "../tab.ts";
import { Signature, sourceHref, symbolHref } from "./signature.tsx";
import { Deprecated } from "./symbol.tsx";

const HEADINGS: Record<string, string> = {
  function: "Functions",
  class: "Classes",
  variable: "Variables",
  enum: "Enums",
  namespace: "Namespaces",
  interface: "Interfaces",
  type: "Types",
};

const headingOf = ({ path, symbol, entry }: Located): string =>
  entry.inferred
    ? "Inferred names"
    : path === "default"
      ? "Default export"
      : (HEADINGS[symbol.kind] ?? "Other names");

interface Props {
  name: string;
  rows: Located[];
  /** Matches come from any entry point, in their own order. */
  matches: boolean;
  here: Here;
}

function Row({ located, name, matches, here }: Omit<Props, "rows"> & { located: Located }): VNode {
  const { entry, path, symbol } = located;
  const [first, ...others] = symbol.declarations;
  const href =
    entry.inferred && symbol.source
      ? sourceHref(here, symbol.source)
      : symbolHref(here, { entry: entry.entry, symbol: path });
  const remarks = [
    matches && entry.entry !== "." && specifierOf(name, entry.entry),
    others.length > 0 &&
      ["function", "method"].includes(symbol.kind) &&
      plural(others.length + 1, "signature"),
    symbol.members.length > 0 && plural(symbol.members.length, "member"),
  ];
  const line = first && oneLine(first.signature);
  return (
    <li>
      <div>
        <a href={href} rel="nofollow">
          {path}
        </a>{" "}
        <Deprecated symbol={symbol} /> <small>{remarks.filter(Boolean).join(" · ")}</small>
      </div>
      {line && (
        <div>
          <Signature text={cutShort(line, 200)} />
          <p class="muted">
            {cutShort(firstSentence(docOf(symbol)), 240)
              .split("`")
              .map((part, index) => (index % 2 ? <code>{part}</code> : part))}
          </p>
        </div>
      )}
    </li>
  );
}

/** Grouped by entry point where several are listed, and else by kind. */
export function ExportList({ rows, byEntry, ...props }: Props & { byEntry: boolean }): VNode {
  const groups = new Map<string, Located[]>();
  for (const row of rows) {
    const heading = props.matches ? "" : byEntry ? specifierOf(props.name, row.entry.entry) : headingOf(row);
    groups.set(heading, [...(groups.get(heading) ?? []), row]);
  }
  return (
    <>
      {[...groups].map(([heading, group]) => (
        <>
          {heading && <h2>{heading}</h2>}
          <ul class="lines exports">
            {group.map((located) => (
              <Row located={located} {...props} />
            ))}
          </ul>
        </>
      ))}
    </>
  );
}
