// Turns a quotation that opens with a marker such as `[!NOTE]` into an alert.
import type { Element, Root } from "hast";
import { element, isBlank, isTag, text, visitElements } from "./tree.ts";

const MARKER = /^\[!(note|tip|important|warning|caution)\][ \t]*(\n|$)/i;

function convert(quote: Element): void {
  const paragraph = quote.children.find((child) => !isBlank(child));
  if (!isTag(paragraph, "p")) return;
  const [first, second] = paragraph.children;
  if (first?.type !== "text") return;
  const [marker, name, lineEnd] = MARKER.exec(first.value) ?? [];
  const breaks = !lineEnd && isTag(second, "br");
  if (!marker || !name || (!lineEnd && second && !breaks)) return;
  first.value = first.value.slice(marker.length);
  if (breaks) paragraph.children.splice(1, 1);
  const kind = name.toLowerCase();
  const title = element("p", { className: ["alert-title"] }, [
    text(kind.charAt(0).toUpperCase() + kind.slice(1)),
  ]);
  const body = quote.children.filter((child) => child !== paragraph || !paragraph.children.every(isBlank));
  quote.tagName = "div";
  quote.properties.className = ["alert", `alert-${kind}`];
  quote.children = [title, ...body];
}

export function transformAlerts(tree: Root): void {
  visitElements(tree, (node) => node.tagName === "blockquote" && convert(node));
}
