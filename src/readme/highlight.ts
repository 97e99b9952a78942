// Colours source code. Grammars load on first use, which keeps the thread's start short.
import { createRequire } from "node:module";
import hljs from "highlight.js/lib/core";
import { libraryFile } from "../runtime/libraries.ts";
import { languageOfFile } from "./languages.ts";

const loadModule = createRequire(import.meta.url);

/** Grammars that hand parts of their text to another. */
const EMBEDDED: Record<string, string[]> = {
  dockerfile: ["bash"],
  handlebars: ["xml"],
  javascript: ["xml", "css"],
  markdown: ["xml"],
  shell: ["bash"],
  typescript: ["xml", "css"],
  xml: ["css", "javascript"],
};

const loaded = new Set<string>();

function load(language: string): void {
  if (loaded.has(language)) return;
  loaded.add(language);
  hljs.registerLanguage(language, loadModule(libraryFile(`highlight.js/lib/languages/${language}`)));
  EMBEDDED[language]?.forEach(load);
}

/** Escaped text and `span` elements, nothing else. `language` comes from languages.ts. */
export function highlightCode(code: string, language: string): string {
  load(language);
  return hljs.highlight(code.replaceAll("\0", "\ufffd"), { language, ignoreIllegals: true }).value;
}

/** Closes the spans that are open at each line's end, and opens them again on the next. */
function balancedLines(html: string): string[] {
  const open: string[] = [];
  return html.split("\n").map((line) => {
    const reopened = open.join("");
    for (const [tag] of line.matchAll(/<[^>]+>/g)) tag === "</span>" ? open.pop() : open.push(tag);
    return reopened + line + "</span>".repeat(open.length);
  });
}

export function highlightLines(path: string, text: string): string[] | null {
  const language = languageOfFile(path, text);
  return language ? balancedLines(highlightCode(text, language)) : null;
}
