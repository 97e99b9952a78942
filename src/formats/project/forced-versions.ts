// Reads what decides a version apart from the dependency's own entry: catalogs and overrides.
import { splitSpec } from "../../model/package/names.ts";
import type { Override, Selector } from "../../model/project/overrides.ts";
import type { Manager } from "../../model/project/project.ts";
import { isObject, type JsonObject } from "../text/json.ts";
import { checkEntryCount, objectOrEmpty } from "./file.ts";

/** By catalog, then by name. The unnamed catalog is `default`. */
export type Catalogs = Map<string, JsonObject>;

/** `holders` are the objects that may have `catalog` and `catalogs`. A later one wins. */
export function readCatalogs(...holders: unknown[]): Catalogs {
  const catalogs: Catalogs = new Map();
  for (const holder of holders.map(objectOrEmpty)) {
    for (const [name, catalog] of Object.entries(objectOrEmpty(holder.catalogs)))
      catalogs.set(name, objectOrEmpty(catalog));
    if (isObject(holder.catalog)) catalogs.set("default", holder.catalog);
  }
  return catalogs;
}

/** The spec that `catalog:` stands for. Any other spec, or one that no catalog has, is left as it is. */
export function fromCatalog(catalogs: Catalogs, name: string, spec: string): string {
  if (!spec.startsWith("catalog:")) return spec;
  const entry = catalogs.get(spec.slice("catalog:".length).trim() || "default")?.[name];
  // pnpm's lock file keeps the spec beside the version that it came to.
  const found = isObject(entry) ? entry.specifier : entry;
  return typeof found === "string" ? found : spec;
}

/** Yarn's patch protocol wraps the spec of what is patched: `patch:left-pad@npm%3A1.3.0#./fix.patch`. */
export function unpatched(spec: string): string {
  let inner = spec;
  for (let depth = 0; depth < 4 && inner.startsWith("patch:"); depth++) {
    const decoded = (inner.slice("patch:".length).split("#", 1)[0] ?? "").replace(
      /%([2-7][\da-f])/gi,
      (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)),
    );
    inner = splitSpec(decoded)[1] ?? "*";
  }
  // Yarn writes a plain range as `npm:^1.0.0`, where others expect a name.
  return inner.replace(/^npm:(?=[\^~<>=*]|v?\d+(?:[.\s|]|$)|latest$)/, "");
}

function selectorOf(text: string): Selector {
  const [name, range] = splitSpec(text.trim());
  return { name, range: range && unpatched(range) };
}

const MAX_DEPTH = 16;

/** npm nests: `{ "a": { ".": "2", "b": "1" } }`. Of several ancestors, the nearest is kept. */
function nested(map: JsonObject, parent: Selector | null, depth = 0): Override[] {
  const below = parent && { ...parent, deep: true };
  return Object.entries(map).flatMap(([key, value]): Override[] => {
    if (key === "." || key.startsWith("//")) return [];
    const selector = selectorOf(key);
    const own = isObject(value) ? value["."] : value;
    return [
      ...(typeof own === "string" ? [{ ...selector, parent: below, spec: own }] : []),
      ...(isObject(value) && depth < MAX_DEPTH ? nested(value, selector, depth + 1) : []),
    ];
  });
}

// pnpm writes `a@1>b@2`, and Yarn `a/b`, `a/**/b` or `**/b`.
function flat(map: JsonObject): Override[] {
  return Object.entries(map).flatMap(([key, spec]): Override[] => {
    if (typeof spec !== "string" || key.startsWith("//")) return [];
    const steps = key
      .split(/(?<![\s|@])>(?![=\s])/)
      .flatMap((part) => part.match(/(?:@[^/]+\/)?[^/]+/g) ?? []);
    const target = steps.pop();
    const parent = steps.findLast((step) => step !== "**");
    if (!target) return [];
    const below = parent ? { ...selectorOf(parent), deep: steps.at(-1) === "**" } : null;
    return [{ ...selectorOf(target), parent: below, spec }];
  });
}

/** `manager` is `null` when nothing tells which is used, and then every manager's overrides count. */
export function readOverrides(
  manifest: JsonObject,
  pnpmWorkspace: JsonObject,
  manager: Manager | null,
  catalogs: Catalogs,
): Override[] {
  const section = (value: unknown, ...managers: Manager[]): JsonObject =>
    manager === null || managers.includes(manager) ? objectOrEmpty(value) : {};
  const overrides = [
    ...flat(section(pnpmWorkspace.overrides, "pnpm")),
    ...flat(section(objectOrEmpty(manifest.pnpm).overrides, "pnpm")),
    ...nested(section(manifest.overrides, "npm", "bun"), null),
    ...flat(section(manifest.resolutions, "pnpm", "yarn-classic", "yarn-berry", "bun")),
  ];
  checkEntryCount(overrides.length);
  // `$name` stands for the root's own spec of that dependency.
  const own = Object.assign(
    Object.create(null),
    ...["peerDependencies", "devDependencies", "dependencies", "optionalDependencies"].map((key) =>
      objectOrEmpty(manifest[key]),
    ),
  );
  return overrides.map((override) => {
    const referred = override.spec.startsWith("$") ? own[override.spec.slice(1)] : null;
    const spec = typeof referred === "string" ? referred : override.spec;
    return { ...override, spec: unpatched(fromCatalog(catalogs, override.name, spec)) };
  });
}
