// Typesets formulas as MathML, which needs no script or font. One that cannot be typeset stays as it was written.
import type { Element, Root } from "hast";
import { fromParse5 } from "hast-util-from-parse5";
import { type Schema, sanitize } from "hast-util-sanitize";
import { toString as textOf } from "hast-util-to-string";
import { parseFragment } from "parse5";
import temml from "temml";
import { descendants, element, isTag, text, visitElements } from "./tree.ts";

// In characters of TeX.
const MAX_FORMULA = 5000;
const MAX_DOCUMENT = 100_000;

const TAGS = `math menclose mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot mrow mspace msqrt
  mstyle msub msubsup msup mtable mtd mtext mtr munder munderover none`;
const ATTRIBUTES = `accent accentunder className columnalign depth display displaystyle fence form height largeop
  linethickness lspace mathbackground mathcolor mathsize mathvariant maxsize minsize movablelimits notation rspace
  scriptlevel separator stretchy symmetric voffset width`;

/** The TeX is the author's, so what comes of it passes an allow-list too. */
const MATHML: Schema = {
  tagNames: TAGS.split(/\s+/),
  attributes: { "*": ATTRIBUTES.split(/\s+/) },
  strip: ["svg"],
};

/** The page's policy forbids style attributes, so what bears meaning in one moves to an attribute or a class. */
function replaceStyle({ properties }: Element): void {
  const classes = (properties.className ?? []).filter((name) => /^tml-(?:left|right)$/.test(name));
  for (const [, name = "", value] of String(properties.style ?? "").matchAll(/([\w-]+):([^;]+)/g)) {
    if (name === "color") properties.mathcolor = value;
    else if (name === "background-color") properties.mathbackground = value;
    else if (/^border(?:-(?:top|right|bottom|left))?$/.test(name)) classes.push(name);
  }
  properties.className = classes.length > 0 ? classes : undefined;
}

function toMathMl(tex: string, displayMode: boolean): Element | undefined {
  // MathML breaks rows only in a table.
  const rows = displayMode && tex.includes("\\\\") && !/\\begin|\\tag/.test(tex);
  let markup: string;
  try {
    markup = temml.renderToString(rows ? `\\begin{gathered}${tex}\\end{gathered}` : tex, {
      displayMode,
      throwOnError: true,
      maxSize: [20, 200],
    });
  } catch {
    return undefined;
  }
  const tree = fromParse5(parseFragment(markup)) as Root;
  visitElements(tree, replaceStyle);
  return descendants(sanitize(tree, MATHML) as Root, "math")[0];
}

export function typesetMath(tree: Root): void {
  let budget = MAX_DOCUMENT;
  visitElements(tree, (node, ancestors) => {
    const isBlock = node.tagName === "pre";
    const code = isBlock ? node.children[0] : node;
    if (!isTag(code, "code") || !code.properties.className?.includes("language-math")) return;
    code.properties.className = undefined;
    const source = textOf(code).trim();
    if (ancestors.some((parent) => isTag(parent, "code", "pre", "kbd", "samp", "tt"))) {
      Object.assign(node, element("span", {}, [text(source)]));
      return;
    }
    if (source.length > Math.min(budget, MAX_FORMULA)) return;
    budget -= source.length;
    const display = isBlock || source.startsWith("$$");
    const math = toMathMl(source.replace(/^\$[$`]?([\s\S]*?)[$`]?\$$/, "$1"), display);
    // A wide formula scrolls, which the keyboard can do only with focus.
    const properties = { id: node.properties.id, ...(display && { className: ["formula"], tabIndex: 0 }) };
    if (math) Object.assign(node, element(isBlock ? "div" : "span", properties, [math]));
  });
}
