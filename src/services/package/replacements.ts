// Lighter or native replacements, from the e18e community's module-replacements list.
import { isPackageName, type PackageName } from "../../model/package/names.ts";
import { listInWords } from "../../model/text/text.ts";
import { lazy } from "../../runtime/lazy.ts";

export interface Replacement {
  text: string;
  url: string | null;
}

export const loadReplacements = lazy(() => import("module-replacements"));

/** The packages among its replacements. */
export async function replacementPackagesOf(name: string): Promise<PackageName[]> {
  const { all } = await loadReplacements();
  const ids = Object.hasOwn(all.mappings, name) ? (all.mappings[name]?.replacements ?? []) : [];
  const options = ids.flatMap((id) => all.replacements[id] ?? []);
  const names = options.map((option) => option.type === "documented" && option.replacementModule);
  return [...new Set(names.filter(isPackageName))].filter((other) => other !== name);
}

export async function replacementFor(name: string): Promise<Replacement | null> {
  const { all, resolveDocUrl } = await loadReplacements();
  const mapping = Object.hasOwn(all.mappings, name) ? all.mappings[name] : undefined;
  const options = mapping?.replacements.flatMap((id) => all.replacements[id] ?? []) ?? [];
  const [first] = options;
  if (!mapping || !first) return null;
  const url = resolveDocUrl(mapping.url ?? first.url);
  if (first.type === "simple")
    return { text: `A line of code can replace it: ${first.example ?? first.description}`, url };
  if (first.type === "removal") return { text: first.description, url };
  const names = options.flatMap((option) => {
    if (option.type === "native") return [`the built-in ${option.id}`];
    return option.type === "documented" ? [option.replacementModule] : [];
  });
  return { text: `Consider instead: ${listInWords(names)}.`, url };
}
