// Finds GitHub's formulas before Markdown can take their underscores and backslashes. Each becomes code, exactly as
// written, for math.ts to typeset.
import type { MarkdownIt, StateBlock, StateInline } from "markdown-it";
import { escapeText } from "./escape.ts";

/** `$$…$$`, $`…`$, or `$…$` with no space inside its marks and no word after them, so that prices stay prices. */
const FORMULA = /\$\$(?:[^$`\\]|\\[\s\S])+\$\$|\$`[^`]+`\$|\$(?!\s)(?:[^$`\\\n]|\\.)+(?<!\s)\$(?![\w$])/y;
const MAY_PRECEDE = /[\s(*_>\P{ASCII}]/u;

const asCode = (source: string): string => `<code class="language-math">${escapeText(source)}</code>`;

function inlineFormula(state: StateInline, silent: boolean): boolean {
  const { src, pos } = state;
  if (src[pos] !== "$" || !MAY_PRECEDE.test(src[pos - 1] ?? " ")) return false;
  FORMULA.lastIndex = pos;
  const source = FORMULA.exec(src)?.[0];
  if (!source || pos + source.length > state.posMax) return false;
  if (!silent) state.push("html_inline", "", 0).content = asCode(source);
  state.pos += source.length;
  return true;
}

/** A line of a formula may start as a list item or a heading's underline would. */
function displayFormula(state: StateBlock, first: number, end: number, silent: boolean): boolean {
  const lineAt = (line: number): string =>
    state.src.slice((state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0), state.eMarks[line]).trimEnd();
  if (!lineAt(first).startsWith("$$") || (state.sCount[first] ?? 0) - state.blkIndent >= 4) return false;
  let last = first;
  let line = lineAt(first).slice(2);
  while (!line.includes("$$")) {
    if (++last >= end || state.isEmpty(last)) return false;
    line = lineAt(last);
  }
  if (line.indexOf("$$") !== line.length - 2) return false;
  if (silent) return true;
  const source = state.getLines(first, last + 1, state.blkIndent, false).trim();
  state.push("html_block", "", 0).content = `<pre>${asCode(source)}</pre>\n`;
  state.line = last + 1;
  return true;
}

export function mathSyntax(parser: MarkdownIt): void {
  parser.inline.ruler.before("escape", "math", inlineFormula);
  parser.block.ruler.before("fence", "math", displayFormula, { alt: ["paragraph", "blockquote", "list"] });
}
