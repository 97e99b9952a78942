// Replaces short codes such as `:rocket:`, outside code.
import { nameToEmoji } from "gemoji";
import type { Parents } from "hast";

const VERBATIM = new Set(["code", "pre", "tt", "kbd", "samp"]);

const drawn = (code: string, name: string): string =>
  (Object.hasOwn(nameToEmoji, name) && nameToEmoji[name]) || code;

export function replaceShortcodes(parent: Parents): void {
  for (const node of parent.children) {
    if (node.type === "text") node.value = node.value.replace(/(?<![a-z\d]):([a-z\d_+-]+):/g, drawn);
    else if (node.type === "element" && !VERBATIM.has(node.tagName)) replaceShortcodes(node);
  }
}
