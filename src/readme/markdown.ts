// The steps from Markdown to finished HTML, in order.

import { toHtml } from "hast-util-to-html";
import { addAccessibleNames } from "./accessible-names.ts";
import { rewriteAddresses } from "./addresses.ts";
import { drawAlerts } from "./alerts.ts";
import { addPlainAnchors, assignAnchors } from "./anchors.ts";
import { colourCodeBlocks } from "./code-blocks.ts";
import { labelDiagrams } from "./diagrams.ts";
import { setDirections } from "./direction.ts";
import type { Document, Origin } from "./document.ts";
import { drawEmoji } from "./emoji.ts";
import { outlineHeadings } from "./headings.ts";
import { typesetMath } from "./math.ts";
import { parseMarkdown } from "./parse.ts";
import { mendStructure } from "./structure.ts";

// The only raw nodes are the highlighter's: the sanitiser lets none of the author's through.
const WRITING = { allowDangerousHtml: true, characterReferences: { useNamedReferences: true } };

export function renderMarkdown(text: string, origin: Origin): Document {
  const tree = parseMarkdown(text);
  rewriteAddresses(tree, origin, assignAnchors(tree));
  drawAlerts(tree);
  drawEmoji(tree);
  addAccessibleNames(tree);
  mendStructure(tree);
  const headings = outlineHeadings(tree);
  addPlainAnchors(tree);
  setDirections(tree);
  labelDiagrams(tree);
  typesetMath(tree);
  colourCodeBlocks(tree);
  return { html: toHtml(tree, WRITING).trim(), headings };
}
