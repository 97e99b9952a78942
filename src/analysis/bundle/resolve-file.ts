// Finds a file inside one package by esbuild's rules for browsers. Every path stays within the package.
import { posix } from "node:path";
import {
  type PathConditions,
  type PathConditionsMap,
  resolveExports,
  resolveImports,
} from "resolve-pkg-maps";
import { fieldsOf, isFields } from "../../model/loose.ts";
import type { Installed } from "./package-tree.ts";

/** In esbuild's order for installed packages. */
const ENDINGS = [".jsx", ".js", ".tsx", ".ts", ".css", ".json"];

export interface Request {
  kind: "import" | "require";
  /** Told of a folder with both `module` and `main`, it says which to take. */
  prefersModule(owner: Installed, folder: string): boolean;
}

/** `false` where the `browser` field replaces it with nothing, and a bare name where with another package. */
export type Target = { file: string } | { bare: string } | false | null;

const join = (...parts: string[]): string => posix.join(...parts).replace(/\/$/, "");

function asFile(owner: Installed, path: string): string | null {
  const asTypeScript = [path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"), path.replace(/\.js$/, ".tsx")];
  return (
    [path, ...ENDINGS.map((ending) => path + ending), ...asTypeScript].find((file) => owner.has(file)) ?? null
  );
}

const asFileOrIndex = (owner: Installed, path: string): string | null =>
  asFile(owner, path) ?? asFile(owner, join(path, "index"));

/** What the nearest `browser` map says of a bare name, or of a path from the package's root. */
export function browserReplacement(
  owner: Installed,
  from: string,
  wanted: { bare: string } | { path: string },
): Target | undefined {
  const scope = owner.scopeOf(from, ({ browser }) => isFields(browser));
  if (!scope) return undefined;
  const map = fieldsOf(scope.manifest.browser);
  const stem = "bare" in wanted ? wanted.bare : posix.relative(`/${scope.folder}`, `/${wanted.path}`);
  const spellings = [stem, join(stem, "index")].flatMap((path) => [
    path,
    ...ENDINGS.map((end) => path + end),
  ]);
  const keys = "bare" in wanted ? [stem] : spellings.flatMap((path) => [path, `./${path}`]);
  const key = keys.find((each) => Object.hasOwn(map, each));
  const value = key === undefined ? undefined : map[key];
  if (value === false) return false;
  if (typeof value !== "string") return undefined;
  const file =
    value.startsWith(".") || "path" in wanted ? asFileOrIndex(owner, join(scope.folder, value)) : null;
  return file ? { file } : value.startsWith(".") ? null : { bare: value };
}

function forBrowser(owner: Installed, file: string | null): Target {
  if (file === null) return null;
  return browserReplacement(owner, file, { path: file }) ?? { file };
}

function asFolder(owner: Installed, folder: string, request: Request): Target {
  const manifest = owner.manifestIn(folder) ?? {};
  const [browser, module, main] = [manifest.browser, manifest.module, manifest.main].map((field) => {
    if (typeof field !== "string") return null;
    const path = join(folder, field);
    return (
      browserReplacement(owner, join(folder, "index"), { path }) ??
      forBrowser(owner, asFileOrIndex(owner, path))
    );
  });
  const classic = main ?? forBrowser(owner, asFile(owner, join(folder, "index")));
  if (browser !== null || module === null || classic === null) return browser ?? module ?? classic;
  return (request.prefersModule(owner, folder) ? module : classic) ?? null;
}

/** `path` is from the package's root, and ends with a slash where only a folder is meant. */
export function resolvePath(owner: Installed, path: string, request: Request): Target {
  const clean = join(path);
  if (clean.startsWith("../") || clean === "..") return null;
  const replaced = clean === "." ? undefined : browserReplacement(owner, clean, { path: clean });
  if (replaced !== undefined) return replaced;
  const file = path.endsWith("/") || clean === "." ? null : asFile(owner, clean);
  return file ? forBrowser(owner, file) : asFolder(owner, clean, request);
}

function mapped(owner: Installed, folder: string, resolve: () => string[]): Target {
  try {
    const [target] = resolve();
    if (target === undefined) return null;
    if (!target.startsWith(".")) return { bare: target };
    const file = join(folder, target);
    return forBrowser(owner, owner.has(file) ? file : null);
  } catch {
    // Not offered under these conditions, or the map is malformed.
    return null;
  }
}

const conditionsOf = ({ kind }: Request): string[] => ["browser", "module", kind];

/** `subpath` is what follows the package's name: empty, or such as `server`. */
export function resolveEntry(owner: Installed, folder: string, subpath: string, request: Request): Target {
  const exports = owner.manifestIn(folder)?.exports as PathConditions | null | undefined;
  if (exports) return mapped(owner, folder, () => resolveExports(exports, subpath, conditionsOf(request)));
  return resolvePath(owner, posix.join(folder, subpath || "./"), request);
}

/** For a specifier that starts with `#`. */
export function resolveInternal(owner: Installed, from: string, specifier: string, request: Request): Target {
  const scope = owner.scopeOf(from);
  const imports = fieldsOf(scope?.manifest.imports) as PathConditionsMap;
  return mapped(owner, scope?.folder ?? ".", () => resolveImports(imports, specifier, conditionsOf(request)));
}
