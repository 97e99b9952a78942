// A README's own text, line for line, so that it can be piped to a pager or a Markdown viewer.
import { type Line, line, strong } from "../output/text.ts";

const TAB = "    ";

export function readmeView(text: string): Line[] {
  let inCode = false;
  return text
    .trimEnd()
    .split(/\r\n?|\n/)
    .map((each) => {
      if (/^ {0,3}(?:```|~~~)/.test(each)) inCode = !inCode;
      return (!inCode && /^#{1,6} /.test(each) ? strong : line)(each.replaceAll("\t", TAB));
    });
}
