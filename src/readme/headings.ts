// Fits a document's headings under the page's h1, and lists them for the table of contents.
import type { Element, Root } from "hast";
import { toString as textOf } from "hast-util-to-string";
import { hrefOfId } from "./anchors.ts";
import type { Heading } from "./document.ts";
import {
  accessibleText,
  collapseWhitespace,
  element,
  isHeading,
  isTag,
  stripSemantics,
  visitElements,
} from "./tree.ts";

/** For the pointer only: the keyboard and screen readers have the table of contents. */
const permalink = (id: string): Element =>
  element("a", { className: ["anchor"], href: hrefOfId(id), ariaHidden: "true", tabIndex: -1 });

/** The author's level stays as a class, for the look. The element's level follows the nesting. */
export function outlineHeadings(tree: Root): Heading[] {
  const headings: Heading[] = [];
  const enclosing: number[] = [];
  let shownLevel = 1;
  visitElements(tree, (node, ancestors) => {
    if (!isHeading(node)) return;
    const text = collapseWhitespace(textOf(node)) || collapseWhitespace(accessibleText(node));
    if (!text) return stripSemantics(node, "div");
    const authored = Number(node.tagName[1]);
    while ((enclosing.at(-1) ?? 0) >= authored) enclosing.pop();
    const level = Math.min(enclosing.push(authored), shownLevel, 5) + 1;
    // A heading that is folded away cannot be the step between two that show.
    const foldable = ancestors.some((parent) => isTag(parent, "details"));
    shownLevel = foldable ? Math.min(shownLevel, level) : level;
    const id = String(node.properties.id);
    node.properties.className = [node.tagName];
    node.tagName = `h${level}`;
    if (!ancestors.some((parent) => isTag(parent, "a", "summary"))) node.children.push(permalink(id));
    headings.push({ id, text, level });
  });
  return headings;
}
