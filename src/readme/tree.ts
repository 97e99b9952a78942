// Small tools for HTML syntax trees.
import type { Element, ElementContent, Nodes, Parents, Properties, Text } from "hast";

export const text = (value: string): Text => ({ type: "text", value });

export function element(tagName: string, properties: Properties, children: ElementContent[] = []): Element {
  return { type: "element", tagName, properties, children };
}

export function isTag(node: Nodes | undefined, ...names: string[]): node is Element & { type: "element" } {
  return node?.type === "element" && names.includes(node.tagName);
}

export const isBlank = (node: Nodes): boolean => node.type === "text" && !node.value.trim();

/** Calls `visit` on every element in document order, with its ancestors, nearest last. */
export function visitElements(
  root: Parents,
  visit: (node: Element, ancestors: readonly Parents[]) => void,
): void {
  const ancestors: Parents[] = [];
  function descend(parent: Parents): void {
    ancestors.push(parent);
    for (const node of parent.children) {
      if (node.type !== "element") continue;
      visit(node, ancestors);
      descend(node);
    }
    ancestors.pop();
  }
  descend(root);
}

export function descendants(root: Parents, tagName: string): Element[] {
  const found: Element[] = [];
  visitElements(root, (node) => node.tagName === tagName && found.push(node));
  return found;
}

/** What a screen reader would say: the text, with images as their `alt`. */
export function accessibleText(node: Nodes): string {
  if (node.type === "text") return node.value;
  if (node.type === "element" && node.tagName === "img") return String(node.properties.alt ?? "");
  if (node.type === "element" && node.tagName === "br") return " ";
  return "children" in node ? node.children.map(accessibleText).join("") : "";
}

export const collapseWhitespace = (words: string): string => words.replace(/\s+/g, " ").trim();

/** Makes an element mean nothing, while its content and its use as a link target stay. */
export function stripSemantics(node: Element, tagName: "span" | "div" = "span"): void {
  node.tagName = tagName;
  node.properties = { id: node.properties.id, align: node.properties.align };
}

export const isHeading = (node: Element): boolean => /^h[1-6]$/.test(node.tagName);
