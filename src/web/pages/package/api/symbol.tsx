// One export in full: its overloads, its comments and its members.
import type { VNode } from "preact";
import type { Located } from "../../../../model/package/export-search.ts";
import {
  type ApiSymbol,
  describedBy,
  GLOBALS,
  identifierFor,
  specifierOf,
} from "../../../../model/package/exports.ts";
import { Copyable } from "../../../components/controls.tsx";
import { Markup, Tag } from "../../../components/text.tsx";
import type { Here } from "../tab.ts";
import { linksOf, Signature, sourceHref, symbolHref } from "./signature.tsx";

interface Props {
  located: Located;
  /** HTML, by the Markdown of each comment. */
  comments: ReadonlyMap<string, string>;
  here: Here;
}

export const commentsIn = ({ declarations }: ApiSymbol): string[] =>
  declarations.flatMap(({ doc, deprecation }) => [doc, deprecation ?? ""]);

/** Makes a link of each name in code that the symbol knows the address of. The addresses are percent-encoded. */
const withLinks = (html: string, hrefs: ReadonlyMap<string, string>): string =>
  html.replace(/<a\b.*?<\/a>|<code>([\w$.]+)<\/code>/gs, (whole, name?: string) => {
    const href = name && hrefs.get(name);
    return href ? `<a href="${href.replaceAll("&", "&amp;")}" rel="nofollow">${whole}</a>` : whole;
  });

function Declarations({ located: { symbol }, comments, here }: Props): VNode {
  const hrefs = linksOf(here, symbol);
  const comment = (text: string): VNode => (
    <Markup class="readme" html={withLinks(comments.get(text) ?? "", hrefs)} />
  );
  return (
    <>
      {symbol.declarations.map(({ signature, doc, deprecation }, index, all) => (
        <>
          <pre class="signature">
            <Signature text={signature} hrefs={hrefs} />
          </pre>
          {deprecation !== null && (
            <div class="notice warn">
              {deprecation ? <>Deprecated: {comment(deprecation)}</> : "Deprecated."}
            </div>
          )}
          {doc && doc !== all[index + 1]?.doc && comment(doc)}
        </>
      ))}
    </>
  );
}

const Source = ({ symbol: { source }, here }: { symbol: ApiSymbol; here: Here }): VNode | null =>
  source && (
    <small>
      <a href={sourceHref(here, source)} rel="nofollow">
        {source.package && `${source.package.name}/`}
        {source.file}:{source.line}
      </a>
    </small>
  );

export const Deprecated = ({ symbol }: { symbol: ApiSymbol }): VNode | null =>
  symbol.deprecated ? <Tag tone="warn">deprecated</Tag> : null;

function importOf(name: string, { entry, path, symbol }: Located): string | null {
  if (path !== symbol.name || entry.entry === GLOBALS || !/^[\w$]+$/.test(path)) return null;
  const from = JSON.stringify(specifierOf(describedBy(name), entry.entry));
  const type = symbol.kind === "interface" || symbol.kind === "type" ? "type " : "";
  if (path !== "default") return `import ${type}{ ${path} } from ${from};`;
  const declared = /^(?:abstract )?(?:function|class|const) (?!default\b)([A-Za-z][\w$]*)/.exec(
    symbol.declarations[0]?.signature ?? "",
  )?.[1];
  return `import ${type}${declared ?? identifierFor(name)} from ${from};`;
}

export function SymbolPage({ name, members, ...props }: Props & { name: string; members: Located[] }): VNode {
  const { located, here } = props;
  const { entry, path, symbol } = located;
  const owner = path.slice(0, Math.max(path.lastIndexOf(".", path.length - symbol.name.length), 0));
  const statement = importOf(name, located);
  return (
    <>
      <nav class="crumbs" aria-label="Symbol">
        <a href={here({ tab: "api", entry: entry.entry === "." ? undefined : entry.entry })}>
          {specifierOf(name, entry.entry)}
        </a>
        {owner && <a href={symbolHref(here, { entry: entry.entry, symbol: owner })}>{owner}</a>}
      </nav>
      <div class="row spread">
        <h2>
          {symbol.name} <Tag>{entry.inferred ? "inferred" : symbol.kind}</Tag> <Deprecated symbol={symbol} />
        </h2>
        <Source symbol={symbol} here={here} />
      </div>
      {statement && <Copyable text={statement} label="the import" />}
      {path === "default" && entry.assignsExports && (
        <p class="muted">
          This is also what <code>require</code> returns.
        </p>
      )}
      <Declarations {...props} />
      {members.length > 0 && <h2>Members</h2>}
      {members.map((member) => (
        <section class="route">
          <div class="row spread">
            <h3>
              <a href={symbolHref(here, { entry: entry.entry, symbol: member.path })} rel="nofollow">
                {member.symbol.name}
              </a>
            </h3>
            <Source symbol={member.symbol} here={here} />
          </div>
          <Declarations {...props} located={member} />
        </section>
      ))}
    </>
  );
}
