// Says in a sentence why a package does not bundle.
import type { Message } from "esbuild";
import { cutShort, plainLine } from "../../model/text/text.ts";
import { isComputedImport } from "./computed-imports.ts";
import { ENTRY, type ModuleGraph } from "./module-graph.ts";

function sentenceFor(error: Message, graph: ModuleGraph, entry: string): string {
  const { text, location } = error;
  const module = graph.moduleAt(location?.file);
  const where = module ? `${module.owner.contents.name}/${module.file}` : "It";
  if (isComputedImport(error)) return `${where} imports files by a computed path that could not be followed.`;
  const [, missing] = /^Could not resolve "(.*)"$/s.exec(text) ?? [];
  if (missing === ENTRY)
    return entry === "."
      ? "It has no main entry point that a browser's bundler can import."
      : `It has no entry point ${entry} that a browser's bundler can import.`;
  if (missing !== undefined) {
    const absence = graph.absences.get(missing);
    if (absence) return `${where} imports ${missing}, which could not be read. ${absence}`;
    if (missing.endsWith(".node")) return `${where} loads a native addon, which no browser can run.`;
    return `${where} imports ${missing}, which neither the package nor its dependencies provide for a browser.`;
  }
  const [, file] = /^No loader for (.*)$/s.exec(text) ?? [];
  if (file?.endsWith(".node")) return `${where} loads the native addon ${file}, which no browser can run.`;
  if (file) return `${where} imports ${file}, which is not code that a bundler reads by default.`;
  const [, name] = /^No matching export in .* for import "(.*)"$/s.exec(text) ?? [];
  if (name)
    return module
      ? `${where} imports ${name}, which the browser's build does not export.`
      : `It has no export named ${name}.`;
  return module ? `${where} cannot be bundled, at line ${location?.line}: ${text}.` : `${text}.`;
}

/** Files are read in parallel, so the errors are sorted to give the same answer each time. */
export function explainFailure(errors: readonly Message[], graph: ModuleGraph, entry: string): string {
  const sentences = errors.map((error) => sentenceFor(error, graph, entry)).sort();
  const telling = sentences.find((sentence) => /native addon|could not be read/.test(sentence));
  return cutShort(plainLine(telling ?? sentences[0] ?? "It cannot be bundled."), 400);
}
