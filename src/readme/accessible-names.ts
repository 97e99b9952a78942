// Gives a name to each image, link and control that the author left without one.
import type { Element, Parents, Root } from "hast";
import { toString as textOf } from "hast-util-to-string";
import {
  accessibleText,
  collapseWhitespace,
  descendants,
  isTag,
  stripSemantics,
  text,
  visitElements,
} from "./tree.ts";

const MAX_LABEL_LENGTH = 120;

const shortAddress = (href: unknown): string =>
  String(href)
    .replace(/^#user-content-|^\w+:\/\/(?:www\.)?|\/?\?.*|\/$/g, "")
    .slice(0, MAX_LABEL_LENGTH);

function nameImage(image: Element, ancestors: readonly Parents[]): void {
  const alt = collapseWhitespace(String(image.properties.alt ?? image.properties.title ?? ""));
  const holder = ancestors.findLast((parent) => isTag(parent, "a", "p", "li", "td", "th"));
  const repeatsText = alt && holder && collapseWhitespace(textOf(holder)).toLowerCase() === alt.toLowerCase();
  image.properties.alt = repeatsText ? "" : alt;
  if (!image.properties.alt) image.properties.title = undefined;
}

function nameLink(link: Element): void {
  const { properties } = link;
  if (properties.className?.includes("footnote-backref")) properties.ariaLabel = "Back to the reference";
  if (accessibleText(link).trim()) return;
  if (descendants(link, "img").length === 0) stripSemantics(link);
  else
    properties.ariaLabel =
      collapseWhitespace(String(properties.title ?? "")) || shortAddress(properties.href) || "Link";
}

function nameCheckbox(input: Element, parent: Parents | undefined): void {
  if (input.properties.type !== "checkbox") {
    stripSemantics(input);
    return;
  }
  const line = parent?.children.filter((child) => !isTag(child, "ul", "ol")) ?? [];
  input.properties.ariaLabel =
    collapseWhitespace(line.map(accessibleText).join("")).slice(0, MAX_LABEL_LENGTH) || "Task";
  input.properties.disabled = true;
}

export function addAccessibleNames(tree: Root): void {
  // Images first: they name what holds them.
  visitElements(tree, (node, ancestors) => node.tagName === "img" && nameImage(node, ancestors));
  visitElements(tree, (node, ancestors) => {
    if (node.tagName === "a") nameLink(node);
    else if (node.tagName === "input") nameCheckbox(node, ancestors.at(-1));
    else if (node.tagName === "summary" && !accessibleText(node).trim()) node.children.push(text("Details"));
  });
}
