// Lets each block take the direction of its own text, as on GitHub.
import type { Root } from "hast";
import { toString as textOf } from "hast-util-to-string";
import { isHeading, isTag, visitElements } from "./tree.ts";

const RIGHT_TO_LEFT =
  /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Syriac}\p{Script=Thaana}\p{Script=Nko}\p{Script=Adlam}]/u;
const BLOCKS = ["p", "ul", "ol", "dl", "blockquote", "table", "summary", "figcaption"];

/** Only the outermost block is marked: `auto` looks past the text of any element that has a direction of its own. */
export function setDirections(tree: Root): void {
  if (!RIGHT_TO_LEFT.test(textOf(tree))) return;
  visitElements(tree, (node, ancestors) => {
    const inherits = ancestors.some((parent) => parent.type === "element" && parent.properties.dir);
    const holdsText =
      node.tagName === "div" && node.children.some((child) => child.type === "text" && child.value.trim());
    if (node.tagName === "pre") node.properties.dir ??= "ltr";
    else if (!inherits && (holdsText || isHeading(node) || isTag(node, ...BLOCKS)))
      node.properties.dir ??= "auto";
  });
}
