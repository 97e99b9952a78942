// Lighter or native replacements, from the e18e community's module-replacements list.
import coerce from "semver/functions/coerce.js";
import minVersion from "semver/ranges/min-version.js";
import validRange from "semver/ranges/valid.js";
import { isPackageName, type PackageName } from "../../model/package/names.ts";
import { listInWords } from "../../model/text/text.ts";
import { lazy } from "../../runtime/lazy.ts";

export interface Replacement {
  text: string;
  url: string | null;
}

const loadReplacements = lazy(() => import("module-replacements"));

/** The list gives a few by their titles. A package of such a name would be somebody else's. */
const PACKAGE_OF_TITLE = new Map([
  ["day.js", "dayjs"],
  ["Teleport", null],
]);

/** The packages among its replacements. */
export async function replacementPackagesOf(name: string): Promise<PackageName[]> {
  const { all } = await loadReplacements();
  const ids = Object.hasOwn(all.mappings, name) ? (all.mappings[name]?.replacements ?? []) : [];
  const options = ids.flatMap((id) => all.replacements[id] ?? []);
  const names = options
    .flatMap((option) => (option.type === "documented" ? option.replacementModule : []))
    .map((title) => (PACKAGE_OF_TITLE.has(title) ? PACKAGE_OF_TITLE.get(title) : title));
  return [...new Set(names.filter(isPackageName))].filter((other) => other !== name);
}

/** Whether every Node that `node`, a project's `engines.node`, allows has it. Without that range, any Node will do. */
function runsOn(
  { id, engines }: { id: string; engines?: { engine: string; minVersion?: string }[] },
  node: string | null,
): boolean {
  if (/^(?:Bun\.|bun:|Deno\.)/.test(id)) return false;
  if (node === null || validRange(node, true) === null) return true;
  const since = coerce(engines?.find(({ engine }) => engine === "nodejs")?.minVersion);
  const oldest = minVersion(node, true);
  return since !== null && oldest !== null && oldest.compare(since) >= 0;
}

/** With `node`, even a `null` one, only the built-ins that a project's engines have are offered. */
export async function replacementFor(name: string, node?: string | null): Promise<Replacement | null> {
  const { all, resolveDocUrl } = await loadReplacements();
  const mapping = Object.hasOwn(all.mappings, name) ? all.mappings[name] : undefined;
  const options =
    mapping?.replacements
      .flatMap((id) => all.replacements[id] ?? [])
      .filter((option) => node === undefined || option.type !== "native" || runsOn(option, node)) ?? [];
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
