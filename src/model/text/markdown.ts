// Text from packages and files, made inert for a comment in Markdown.
import { plainLine } from "./text.ts";

/** A zero-width space after `@` and `#` keeps a host from notifying a person or linking an issue. */
export const markdownText = (text: string): string =>
  plainLine(text)
    .replace(/[\\`*_[\]<>|&~$]/g, "\\$&")
    .replace(/[@#]/g, "$&\u200b");

export function markdownCode(text: string): string {
  const line = plainLine(text);
  const longest = (line.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longest + 1);
  return longest > 0 ? `${fence} ${line} ${fence}` : fence + line + fence;
}
