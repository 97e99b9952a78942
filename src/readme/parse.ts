// Markdown, with the HTML inside it, to a tree that holds only what is allowed.
import type { Root } from "hast";
import { fromParse5 } from "hast-util-from-parse5";
import { parse } from "parse5";
import { gfmToHtml } from "./gfm.ts";
import { sanitize } from "./sanitize.ts";
import { descendants } from "./tree.ts";

export function parseMarkdown(source: string): Root {
  // As a whole page, because parse5 takes quadratic time to hand over a long fragment.
  const page = fromParse5(parse(`<!doctype html><body>${gfmToHtml(source)}`)) as Root;
  return sanitize({ type: "root", children: descendants(page, "body")[0]?.children ?? [] });
}
