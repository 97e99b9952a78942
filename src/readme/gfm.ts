// GitHub Flavored Markdown to HTML that is not yet safe. markdown-it is set up here to match GitHub.

import markdownIt, { type MarkdownIt, type StateCore, type Token } from "markdown-it";
import footnotes from "markdown-it-footnote";
import { mathSyntax } from "./math-syntax.ts";

const FRONT_MATTER = /^---[ \t]*\n([\w-]+:.*\n(?:.*\n)*?)---[ \t]*(?:\n|$)/;
const TASK_MARKER = /^\[([ xX])\](?=\s)/;
/** Tags that swallow all that follows when prose mentions one and never closes it. */
const RAW_TEXT_TAG =
  /<(?=\/?(?:title|textarea|style|xmp|iframe|noembed|noframes|script|plaintext|template|select|noscript)(?:[\s/>]|$))/gi;

const neutralize = (html: string): string =>
  html.replace(/<(script|style)(?=[\s>])[\s\S]*?<\/\1\s*>/gi, "").replace(RAW_TEXT_TAG, "&lt;");

function drawCheckbox(state: StateCore, item: Token, line: Token): void {
  const [marker, mark] = TASK_MARKER.exec(line.content) ?? [];
  const first = line.children?.[0];
  if (!marker || !first?.content.startsWith(marker)) return;
  first.content = first.content.slice(marker.length);
  const box = new state.Token("html_inline", "", 0);
  box.content = `<input type="checkbox"${mark === " " ? "" : " checked"}>`;
  line.children?.unshift(box);
  item.attrSet("class", "task-list-item");
}

function matchGithubBlocks(state: StateCore): void {
  state.tokens.forEach((token, at) => {
    const line = state.tokens[at + 2];
    if (token.type === "list_item_open" && state.tokens[at + 1]?.tag === "p" && line)
      drawCheckbox(state, token, line);
    const style = token.attrGet("style");
    if (style) token.attrs = [["align", String(style).replace("text-align:", "")]];
  });
}

/** GitHub links `www.example.com` but not `example.com`, which could as well be a file's name. */
function linkLikeGithub(parser: MarkdownIt): void {
  parser.linkify
    .set({ fuzzyLink: false })
    .add("//", null)
    .add("ftp:", null)
    .add("www.", {
      validate: (text, at, linkify) =>
        Math.max(linkify.testSchemaAt(`//${text.slice(at)}`, "http:", 0) - 2, 0),
      normalize(match): void {
        match.url = `http://${match.url}`;
      },
    });
  // Every address is judged later, along with those written as HTML.
  parser.validateLink = () => true;
  const normalizeLink = parser.normalizeLink.bind(parser);
  // `name@1.2.3` is a version, not a mailbox. A link without an address ends up as text.
  parser.normalizeLink = (address) => (/^mailto:.*@[\d.]+$/.test(address) ? "" : normalizeLink(address));
  parser.normalizeLinkText = (address) => address;
}

const parser = markdownIt({ html: true, linkify: true })
  // The plugin's types describe the previous major version.
  .use(footnotes as unknown as (parser: MarkdownIt) => void)
  .use(linkLikeGithub)
  .use(mathSyntax)
  .disable("footnote_inline");
parser.core.ruler.after("inline", "github_blocks", matchGithubBlocks);
parser.renderer.rules.html_block = (tokens, at) => neutralize(tokens[at]?.content ?? "");
parser.renderer.rules.html_inline = parser.renderer.rules.html_block;
parser.renderer.rules.s_open = () => "<del>";
parser.renderer.rules.s_close = () => "</del>";
parser.renderer.rules.footnote_block_open = () => '<section class="footnotes"><ol>';

export const gfmToHtml = (source: string): string =>
  parser.render(source.replace(FRONT_MATTER, "~~~~~~yaml\n$1~~~~~~\n"));
