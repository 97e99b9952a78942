// Compares two versions without the checker: their entry points, and the names that untyped code exports.
import { specifierOf } from "../../../model/package/exports.ts";
import type { ApiChange } from "../../../model/review/api-changes.ts";
import { entryPointsOf, exportMapOf, offers } from "../entry-points.ts";
import { type InferredModule, inferApi } from "../inferred-api.ts";
import { CONSUMER, type Installation } from "../installation.ts";
import { aChange, subjectOf } from "./wording.ts";

const SCRIPT = /\.[cm]?js$/;

function canImport(installation: Installation, entry: string): boolean {
  const specifier = specifierOf(installation.main.package.name, entry);
  const resolves = (wanted: "code" | "types"): boolean =>
    (["import", "require"] as const).some((style) =>
      installation.resolve(specifier, CONSUMER, wanted, style),
    );
  return (
    resolves("code") ||
    resolves("types") ||
    (entry !== "." && offers(installation.main, entry)) ||
    (!!exportMapOf(installation.main) && offers(installation.main, entry))
  );
}

/** A file that could be imported by its path, is still there, and that `exports` now hides. */
function closedFile(old: Installation, next: Installation, folder: string): string | undefined {
  const map = exportMapOf(next.main);
  if (!map || map.has(folder)) return undefined;
  const main = old.resolve(old.main.package.name, CONSUMER, "code", "require");
  const oldMap = exportMapOf(old.main);
  return [...old.main.package.files.keys()]
    .filter(
      (file) => SCRIPT.test(file) && next.main.package.files.has(file) && `${old.main.root}/${file}` !== main,
    )
    .filter((file) => `./${file}`.startsWith(folder.replace(/\*.*/, "")))
    .find((file) => {
      const subpaths = [`./${file}`, `./${file.replace(SCRIPT, "")}`];
      return (
        subpaths.some((path) => offers(old.main, path, oldMap)) &&
        !subpaths.some((path) => offers(next.main, path, map))
      );
    });
}

export function compareEntryPoints(old: Installation, next: Installation): ApiChange[] {
  const { name } = old.main.package;
  const [before, after] = [entryPointsOf(old.main), entryPointsOf(next.main)];
  const removed = [...before.code, ...before.assets]
    .filter((entry) => !canImport(next, entry) && canImport(old, entry))
    .map((entry) =>
      aChange({
        kind: "entry-removed",
        level: "breaking",
        entry,
        file: "package.json",
        text: `\`${specifierOf(name, entry)}\` can no longer be imported.`,
      }),
    );
  const closed = before.folders.flatMap((entry) => {
    const file = closedFile(old, next, entry);
    const text = `Files such as \`${name}/${file}\` can no longer be imported by their paths: \`exports\` does not list them.`;
    return file
      ? [aChange({ kind: "entry-removed", level: "breaking", entry, file: "package.json", text })]
      : [];
  });
  const added = after.code
    .filter((entry) => !canImport(old, entry) && canImport(next, entry))
    .map((entry) =>
      aChange({
        kind: "export-added",
        level: "note",
        entry,
        file: "package.json",
        text: `\`${specifierOf(name, entry)}\` is a new entry point.`,
      }),
    );
  return [...removed, ...closed, ...added];
}

function wordsIn({ main }: Installation): Set<string> {
  const decoder = new TextDecoder();
  const words = new Set<string>();
  for (const [file, bytes] of main.package.files)
    if (SCRIPT.test(file)) for (const [word] of decoder.decode(bytes).matchAll(/[\w$]+/g)) words.add(word);
  return words;
}

/** From the code, so it also holds where the declarations are wrong or absent. */
export async function compareRequire(
  old: Installation,
  next: Installation,
  entries: readonly string[],
): Promise<ApiChange[]> {
  const before = await inferApi(old, entries, "require");
  const callable = [...before].filter(([, module]) => module.assigned === "callable").map(([entry]) => entry);
  const isObject = (module: InferredModule): boolean =>
    module.format === "commonjs" && !module.assigned && module.names.size > 0;
  return [...(await inferApi(next, callable, "require"))]
    .filter(([, module]) => isObject(module) && !module.unreadable)
    .map(([entry, module]) =>
      aChange({
        kind: "format-changed",
        level: "breaking",
        entry,
        text: `${subjectOf(old.main.package.name, { entry, name: null })} is now an object, where it was a function or class.`,
        after: `{ ${[...module.names.keys()].slice(0, 8).join(", ")}${module.names.size > 8 ? ", …" : ""} }`,
      }),
    );
}

/** `doubtful`: names that were not found again in code that may add them while it runs. */
export async function compareNames(
  old: Installation,
  next: Installation,
  entries: readonly string[],
): Promise<{ changes: ApiChange[]; doubtful: string[] }> {
  const [before, after] = [await inferApi(old, entries), await inferApi(next, entries)];
  const changes: ApiChange[] = [];
  const doubtful: string[] = [];
  let words: Set<string> | undefined;
  for (const [entry, from] of before) {
    const to = after.get(entry);
    if (!to) continue;
    const change = (name: string, facts: Pick<ApiChange, "kind" | "level">, predicate: string): ApiChange => {
      const source = to.names.get(name) ?? from.names.get(name);
      const text = `${subjectOf(old.main.package.name, { entry, name })} ${predicate}`;
      return aChange({
        ...facts,
        entry,
        name,
        text,
        ...(source && !source.package && { file: source.file, line: source.line }),
      });
    };
    for (const name of from.names.keys()) {
      // CommonJS always has a default export: what `require` returns.
      if (
        to.names.has(name) ||
        (name === "default" && to.format === "commonjs" && (from.assigned || to.incomplete))
      )
        continue;
      if (to.incomplete) words ??= wordsIn(next);
      if (to.unreadable || (to.incomplete && words?.has(name))) doubtful.push(name);
      else changes.push(change(name, { kind: "export-removed", level: "breaking" }, "is gone."));
    }
    if (!from.incomplete)
      for (const name of to.names.keys())
        if (!from.names.has(name))
          changes.push(change(name, { kind: "export-added", level: "note" }, "is new."));
  }
  return { changes, doubtful };
}
