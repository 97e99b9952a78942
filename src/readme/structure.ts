// Mends hand-written HTML that looks right but misleads a screen reader or shuts out the keyboard.
import type { Element, ElementContent, Parents, Root } from "hast";
import {
  accessibleText,
  descendants,
  element,
  isBlank,
  isTag,
  stripSemantics,
  text,
  visitElements,
} from "./tree.ts";

/** Whatever stands between items joins the item before it. With no items, the list was only an indent. */
function repairList(list: Element): void {
  const items: Element[] = [];
  const content = list.children.filter((child) => !isBlank(child));
  if (content.every((child) => isTag(child, "li"))) return;
  if (!content.some((child) => isTag(child, "li"))) {
    stripSemantics(list, "div");
    list.properties.className = ["indent"];
    return;
  }
  for (const child of list.children) {
    const previous = items.at(-1);
    if (isTag(child, "li")) items.push(child);
    else if (previous) previous.children.push(child);
    else if (!isBlank(child)) items.push(element("li", { className: ["unmarked"] }, [child]));
  }
  list.children = items;
}

function isDefinitionList(children: ElementContent[]): boolean {
  const tags = children
    .filter((child) => !isBlank(child))
    .map((child) => ("tagName" in child ? child.tagName : "?"));
  return tags[0] === "dt" && tags.at(-1) === "dd" && tags.every((tag) => tag === "dt" || tag === "dd");
}

function demote(node: Element): void {
  const className = { dd: ["indent"], dt: ["term"], li: ["item"] }[node.tagName];
  stripSemantics(node, "div");
  node.properties.className = className;
}

/** A summary is a button, and a link inside a button is lost on a screen reader. */
function moveLinksBelow(summary: Element, details: Element): void {
  const lines = descendants(summary, "a").map((link) => {
    const copy = element("a", { ...link.properties, id: undefined }, [text(accessibleText(link))]);
    stripSemantics(link);
    return element("p", {}, [copy]);
  });
  details.children.splice(details.children.indexOf(summary) + 1, 0, ...lines);
}

/** Under an empty corner cell, the first column names the rows. */
function markRowHeaders(table: Element): void {
  const firstCells = descendants(table, "tr").map((row) =>
    row.children.find((cell) => isTag(cell, "th", "td")),
  );
  const [corner, ...below] = firstCells;
  if (!isTag(corner, "th") || accessibleText(corner).trim()) return;
  for (const cell of below) {
    if (!isTag(cell, "td") || !accessibleText(cell).trim()) continue;
    cell.tagName = "th";
    cell.properties.scope = "row";
  }
}

function repairElement(node: Element, parent: Parents | undefined): void {
  switch (node.tagName) {
    case "ul":
    case "ol":
      repairList(node);
      break;
    case "dl":
      if (!isDefinitionList(node.children)) demote(node);
      break;
    case "li":
      if (!isTag(parent, "ul", "ol")) demote(node);
      break;
    case "dt":
    case "dd":
      if (!isTag(parent, "dl")) demote(node);
      break;
    case "summary":
      if (isTag(parent, "details")) moveLinksBelow(node, parent);
      else demote(node);
      break;
    case "th":
      if (!accessibleText(node).trim()) node.tagName = "td";
      break;
    case "center":
      node.tagName = "div";
      node.properties.align = "center";
      break;
    case "pre":
    case "table":
      if (node.tagName === "table") markRowHeaders(node);
      // These scroll sideways, which the keyboard can do only with focus.
      node.properties.tabIndex = 0;
  }
}

export function repairStructure(tree: Root): void {
  visitElements(tree, (node, ancestors) => repairElement(node, ancestors.at(-1)));
}
