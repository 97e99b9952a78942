// Colours the code blocks of a document.
import type { Root } from "hast";
import { highlightCode } from "./highlight.ts";
import { languageOfLabel } from "./languages.ts";
import { descendants, isTag } from "./tree.ts";

declare module "hast" {
  interface RawHtml extends Literal {
    type: "raw";
  }
  interface ElementContentMap {
    raw: RawHtml;
  }
  interface RootContentMap {
    raw: RawHtml;
  }
}

// In characters. Colour is the first thing to give up, so that a huge document still renders in time.
const MAX_BLOCK = 30_000;
const MAX_DOCUMENT = 200_000;

/** Adds raw HTML, so it must be the last step before the tree is written out. */
export function highlightCodeBlocks(tree: Root): void {
  let budget = MAX_DOCUMENT;
  for (const block of descendants(tree, "pre")) {
    const code = isTag(block.children[0], "code") ? block.children[0] : block;
    const label = String(block.properties.lang ?? code.properties.className ?? "").replace(/^language-/, "");
    block.properties.lang = undefined;
    const language = languageOfLabel(label);
    const [source, ...markup] = code.children;
    if (!language || source?.type !== "text" || markup.length > 0) continue;
    if (source.value.length > Math.min(budget, MAX_BLOCK)) continue;
    budget -= source.value.length;
    code.children = [{ type: "raw", value: highlightCode(source.value, language) }];
  }
}
