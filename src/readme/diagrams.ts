// Drawing a diagram would take a large script, so its source is shown, under a label.
import type { Root } from "hast";
import { descendants, element, isTag, text } from "./tree.ts";

export function labelDiagrams(tree: Root): void {
  for (const block of descendants(tree, "pre")) {
    const [code] = block.children;
    const label = block.properties.lang ?? (isTag(code, "code") && code.properties.className);
    if (!/^(?:language-)?mermaid$/i.test(String(label))) continue;
    const caption = element("figcaption", {}, [text("Mermaid diagram, shown as its source")]);
    Object.assign(block, element("figure", { className: ["diagram"] }, [caption, { ...block }]));
  }
}
