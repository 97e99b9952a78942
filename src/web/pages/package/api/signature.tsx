// A signature in colour, with each type that it names as a link.
import type { ComponentChildren, VNode } from "preact";
import type { ApiSymbol, SourceLine, SymbolAddress } from "../../../../model/package/exports.ts";
import { links } from "../../../../model/text/links.ts";
import type { Here } from "../tab.ts";

export const symbolHref = (here: Here, { entry, symbol }: SymbolAddress): string =>
  here({ tab: "api", entry: entry === "." ? undefined : entry, symbol });

export function sourceHref(here: Here, { package: other, file, line }: SourceLine): string {
  const params = { tab: "files", file };
  return `${other ? links.package(other.name, other.version, params) : here(params)}#L${line}`;
}

export const linksOf = (here: Here, symbol: ApiSymbol): Map<string, string> =>
  new Map(
    symbol.links.map(([name, target]) => [
      name,
      "file" in target ? sourceHref(here, target) : symbolHref(here, target),
    ]),
  );

// A string, or a dotted name with whatever shows it to be a parameter's or a property's.
const TOKEN = /("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*)*(?:\??:|\()?)/;
const KEYWORDS = new Set(
  "abstract asserts class const enum extends function get implements import infer interface is keyof let namespace new protected readonly set static type typeof unique".split(
    " ",
  ),
);
const PRIMITIVES = new Set(
  "any bigint boolean false never null number object string symbol this true undefined unknown void".split(
    " ",
  ),
);

export function Signature({ text, hrefs }: { text: string; hrefs?: ReadonlyMap<string, string> }): VNode {
  const token = (part: string, index: number): ComponentChildren => {
    if (index % 2 === 0) return part;
    const href = hrefs?.get(part);
    if (href)
      return (
        <a href={href} rel="nofollow">
          {part}
        </a>
      );
    const tone = /^["']/.test(part)
      ? "string"
      : KEYWORDS.has(part)
        ? "keyword"
        : PRIMITIVES.has(part)
          ? "literal"
          : null;
    return tone ? <span class={`hljs-${tone}`}>{part}</span> : part;
  };
  return <code>{text.split(TOKEN).map(token)}</code>;
}
