// Doc comments to Markdown. They are read by lines, since TypeScript's parser takes a decorator in an example for a tag.
import ts from "typescript6";
import { cutShort } from "../../model/text/text.ts";
import { LIMITS } from "./limits.ts";

interface Block {
  /** Empty for the description. */
  tag: string;
  text: string;
}

/** The `/** … *\/` right before a declaration, or an empty string. */
export function commentOf(declaration: ts.Node): string {
  if (ts.isSourceFile(declaration)) return "";
  const { text } = declaration.getSourceFile();
  const ranges = [
    ...(ts.getTrailingCommentRanges(text, declaration.pos) ?? []),
    ...(ts.getLeadingCommentRanges(text, declaration.pos) ?? []),
  ];
  const range = ranges.findLast(({ pos }) => text.startsWith("/**", pos));
  if (range) return text.slice(range.pos, Math.min(range.end, range.pos + 2 * LIMITS.docLength));
  const inStatement = ts.isVariableDeclaration(declaration) || ts.isExportSpecifier(declaration);
  return inStatement ? commentOf(declaration.parent.parent) : "";
}

export const hasTag = (comment: string, tag: string): boolean =>
  comment.includes(`@${tag}`) && new RegExp(`[\\s*]@${tag}\\b`).test(comment);

function blocksOf(comment: string): Block[] {
  let block: Block = { tag: "", text: "" };
  const blocks = [block];
  let fenced = false;
  for (const raw of comment.replace(/^\/\*\*+|\*\/$/g, "").split(/\r?\n/)) {
    const line = raw.replace(/^\s*\*(?!\*) ?|^ /, "").trimEnd();
    const [start, tag] = (!fenced && /^\s*@([a-z]\w*)(?:\s+|$|:\s*)/.exec(line)) || [];
    if (/^\s*(?:```|~~~)/.test(line.slice(start?.length)) && line.split("```").length < 3) fenced = !fenced;
    if (tag) {
      block = { tag, text: line.slice(start?.length) };
      blocks.push(block);
    } else block.text += `\n${line}`;
  }
  return blocks;
}

const INLINE_LINK = /\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]{0,200})\}/g;
const CODE = /(```[\s\S]*?(?:```|$)|`[^`\n]*`)/;
const HTML = /<(?!https?:|\/?(?:a|b|br|code|em|i|img|li|ol|p|pre|strong|ul|table|tr|td|th)[\s/>])/g;

/** `Array<T>` in prose is text, not an element. */
function prose(text: string): string {
  const linked = text.trim().replace(INLINE_LINK, (_, target: string, label: string) => {
    if (/^https?:/.test(target)) return `[${label.trim() || target}](${target})`;
    return label.trim() || `\`${target}\``;
  });
  return linked
    .split(CODE)
    .map((part, index) =>
      index % 2
        ? part
        : part.replace(HTML, (mark, at: number) =>
            /(?:^|\n) {4}.*$/.test(part.slice(Math.max(0, at - 200), at)) ? mark : "\\<",
          ),
    )
    .join("");
}

function withoutType(text: string): string {
  if (!/^\{(?!@)/.test(text)) return text;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    depth += Number(text[at] === "{") - Number(text[at] === "}");
    if (depth === 0) return text.slice(at + 1).trim();
  }
  return text;
}

function parameter({ text }: Block): string {
  const [, name = "", rest = ""] = /^(\[[^\]]*\]|\S*)[\s:-]*([\s\S]*)$/.exec(withoutType(text.trim())) ?? [];
  return rest ? `- \`${name.replace(/^\[|\]$/g, "")}\`: ${prose(rest).replaceAll("\n", "\n  ")}` : "";
}

function example(text: string): string {
  const [, caption, code = text] = /^\s*<caption>(.*?)<\/caption>([\s\S]*)$/.exec(text) ?? [];
  const body = code.includes("```")
    ? prose(code)
    : `\`\`\`ts\n${code.replace(/^\s*\n/, "").trimEnd()}\n\`\`\``;
  return `**Example**${caption ? ` ${prose(caption)}` : ""}\n\n${body}`;
}

const DESCRIPTIONS = ["", "description", "desc", "summary", "remarks", "classdesc"];
const LABELS = new Map(
  Object.entries({
    return: "Returns",
    returns: "Returns",
    throws: "Throws",
    default: "Default",
    defaultValue: "Default",
    see: "See",
    link: "See",
    since: "Since",
    note: "Note",
    experimental: "Experimental",
    beta: "Beta",
    alpha: "Alpha",
    internal: "Internal",
  }),
);
const NEEDS_NO_TEXT = ["experimental", "beta", "alpha", "internal"];

function labelled({ tag, text }: Block): string {
  const label = LABELS.get(tag);
  const body = label === "Returns" ? withoutType(text.trim()).replace(/^- /, "") : text.trim();
  if (!label || (!body && !NEEDS_NO_TEXT.includes(tag))) return "";
  const isValue = label === "Default" && /^[^`\n]+$/.test(body);
  return `**${label}**${body.startsWith("```") ? "\n\n" : " "}${isValue ? `\`${body}\`` : prose(body)}`.trim();
}

export function readComment(comment: string): { doc: string; deprecation: string | null } {
  if (!comment) return { doc: "", deprecation: null };
  const blocks = blocksOf(comment);
  const tagged = (...tags: string[]): Block[] => blocks.filter(({ tag }) => tags.includes(tag));
  const parameters = tagged("param", "arg", "typeParam", "template").map(parameter).filter(Boolean);
  const parts = [
    ...tagged(...DESCRIPTIONS).map(({ text }) => prose(text)),
    parameters.length > 0 ? `**Parameters**\n\n${parameters.join("\n")}` : "",
    ...blocks.map(labelled),
    ...tagged("example").map(({ text }) => example(text)),
  ];
  return {
    doc: cutShort(parts.filter(Boolean).join("\n\n"), LIMITS.docLength),
    deprecation: hasTag(comment, "deprecated") ? prose(tagged("deprecated")[0]?.text ?? "") : null,
  };
}

/** The names that `{@link}` tags lead to. */
export const linkedNames = (comment: string): string[] =>
  [...comment.matchAll(INLINE_LINK)].map(([, name = ""]) => name).filter((name) => /^[\w$]+$/.test(name));
