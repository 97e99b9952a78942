// The steps from Markdown to finished HTML, in order.

import { toHtml } from "hast-util-to-html";
import { addAccessibleNames } from "./accessible-names.ts";
import { transformAlerts } from "./alerts.ts";
import { addPlainAnchors, assignAnchors } from "./anchors.ts";
import { highlightCodeBlocks } from "./code-blocks.ts";
import { labelDiagrams } from "./diagrams.ts";
import { setDirections } from "./direction.ts";
import type { Document, Origin } from "./document.ts";
import { replaceShortcodes } from "./emoji.ts";
import { outlineHeadings } from "./headings.ts";
import { typesetMath } from "./math.ts";
import { parseMarkdown } from "./parse.ts";
import { rewriteUrls } from "./rewrite-urls.ts";
import { repairStructure } from "./structure.ts";

// The only raw nodes are the highlighter's: the sanitiser lets none of the author's through.
const WRITING = { allowDangerousHtml: true, characterReferences: { useNamedReferences: true } };

export function renderMarkdown(text: string, origin: Origin): Document {
  const tree = parseMarkdown(text);
  rewriteUrls(tree, origin, assignAnchors(tree));
  transformAlerts(tree);
  replaceShortcodes(tree);
  addAccessibleNames(tree);
  repairStructure(tree);
  const headings = outlineHeadings(tree);
  addPlainAnchors(tree);
  setDirections(tree);
  labelDiagrams(tree);
  typesetMath(tree);
  highlightCodeBlocks(tree);
  return { html: toHtml(tree, WRITING).trim(), headings };
}
