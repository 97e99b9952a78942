// GitHub Flavored Markdown, with the HTML inside it, to a tree that holds only what is allowed.
import type { Root } from "hast";
import rehypeRaw from "rehype-raw";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import { visit } from "unist-util-visit";
import { sanitize } from "./sanitize.ts";

const markdown = unified()
  .use(remarkParse)
  .use(remarkGfm)
  .use(remarkRehype, {
    allowDangerousHtml: true,
    clobberPrefix: "",
    footnoteLabelTagName: "p",
    footnoteLabelProperties: {},
  })
  .freeze();
const parseHtml = rehypeRaw();

const FRONT_MATTER = /^---[ \t]*\n([\w-]+:.*\n(?:.*\n)*?)---[ \t]*(?:\n|$)/;

/** Tags that swallow all that follows when prose mentions one and never closes it. */
function defuse(html: string): string {
  return html
    .replace(/<(script|style)(?=[\s>])[\s\S]*?<\/\1\s*>/gi, "")
    .replace(
      /<(?=\/?(?:title|textarea|style|xmp|iframe|noembed|noframes|script|plaintext|template|select|noscript)(?:[\s/>]|$))/gi,
      "&lt;",
    );
}

export function parseMarkdown(source: string): Root {
  const text = source.replace(FRONT_MATTER, "~~~~~~yaml\n$1~~~~~~\n");
  const tree = markdown.runSync(markdown.parse(text));
  let hasHtml = false;
  visit(tree, "raw", (node) => {
    hasHtml = true;
    node.value = defuse(node.value);
  });
  return sanitize(hasHtml ? parseHtml(tree, undefined as never) : tree);
}
