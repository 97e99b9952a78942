// The esbuild plugin that answers every import from packages in memory.
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import type { Loader, Message, OnResolveArgs, OnResolveResult, Plugin } from "esbuild";
import { stringsIn } from "../manifest-file.ts";
import { expandComputedImports, isComputedImport } from "./computed-imports.ts";
import { INSTALLED_FIELDS, type Installed, type PackageTree } from "./package-tree.ts";
import {
  browserReplacement,
  type Request,
  resolveEntry,
  resolveInternal,
  resolvePath,
  type Target,
} from "./resolve-file.ts";
import { matchesWildcards } from "./wildcards.ts";

const NAMESPACE = "npm";
/** The specifier that leads to the entry point being measured. */
export const ENTRY = "pkgstats:entry";
const EMPTY = "empty";
const LOADERS: Record<string, Loader> = {
  js: "js",
  mjs: "js",
  cjs: "js",
  jsx: "jsx",
  ts: "ts",
  mts: "ts",
  cts: "ts",
  tsx: "tsx",
  json: "json",
  css: "css",
  txt: "text",
};

export interface Module {
  owner: Installed;
  file: string;
}

export interface ModuleGraph {
  plugin: Plugin;
  /** By the name that esbuild gives it in messages and in the metafile. */
  moduleAt(name: string | undefined): Module | undefined;
  /** Why the dependency that a specifier names could not be loaded. */
  absences: Map<string, string>;
  /** Whether a built-in, imported from there, has a stand-in that a browser's bundler would take. */
  hasBrowserStandIn(builtin: string, from: Module): boolean;
  /** Takes in what a build showed, and tells whether another would differ. */
  learn(messages: readonly Message[]): boolean;
}

function hasSideEffects({ owner, file }: Module): boolean {
  const scope = owner.scopeOf(file);
  const declared = scope?.manifest.sideEffects;
  if (!Array.isArray(declared)) return declared !== false;
  return stringsIn(declared).some((pattern) =>
    matchesWildcards(
      posix.join(scope?.folder ?? ".", pattern.includes("/") ? pattern : `**/${pattern}`),
      file,
    ),
  );
}

/** esbuild learns from the name alone that a file is an installed one, and that `"type": "module"` holds for it. */
function nameOf({ owner, file }: Module): string {
  const { name, version } = owner.contents;
  const isModule = file.endsWith(".js") && owner.scopeOf(file)?.manifest.type === "module";
  return `/${version}/node_modules/${name}/${file}${isModule ? ".mjs" : ""}`;
}

export function moduleGraph(tree: PackageTree, entry: string): ModuleGraph {
  const modules = new Map<string, Module>();
  const rewritten = new Map<Module, Uint8Array>();
  const absences = new Map<string, string>();
  // As in esbuild, a package that anything requires is taken by `main` everywhere, so that it is not bundled twice.
  const asModule = new Set<string>();
  const asMain = new Set<string>();

  const requestOf = (kind: Request["kind"]): Request => ({
    kind,
    prefersModule({ contents }, folder) {
      const key = `${contents.name}@${contents.version}/${folder}`;
      (kind === "require" || asMain.has(key) ? asMain : asModule).add(key);
      return !asMain.has(key);
    },
  });

  async function follow(
    target: Target,
    from: Module,
    request: Request,
    hops: number,
  ): Promise<OnResolveResult | null> {
    if (target === null) return null;
    if (target === false) return { path: EMPTY, namespace: NAMESPACE };
    if ("bare" in target) return hops > 0 ? resolveBare(target.bare, from, request, hops - 1) : null;
    const module = { owner: from.owner, file: target.file };
    const path = nameOf(module);
    if (!modules.has(path)) modules.set(path, module);
    return { path, namespace: NAMESPACE, sideEffects: hasSideEffects(module) };
  }

  async function resolveBare(
    specifier: string,
    from: Module,
    request: Request,
    hops: number,
  ): Promise<OnResolveResult | null> {
    if (isBuiltin(specifier) || /^(?:node|bun|cloudflare):/.test(specifier))
      return { path: specifier, external: true };
    const [, name, subpath = ""] = /^((?:@[^/]+\/)?[^/.][^/]*)(?:\/(.*))?$/s.exec(specifier) ?? [];
    const located = name ? await tree.locate(name, from.owner, from.file) : null;
    if (located?.status === "peer") return { path: specifier, external: true };
    if (located?.status === "absent" && located.cause) absences.set(specifier, located.cause);
    if (located?.status !== "found") return null;
    const { owner, folder } = located;
    return follow(
      resolveEntry(owner, folder, subpath, request),
      { owner, file: posix.join(folder, "package.json") },
      request,
      hops,
    );
  }

  function resolve({
    path,
    importer,
    kind,
  }: OnResolveArgs): Promise<OnResolveResult | null> | OnResolveResult {
    const request = requestOf(kind === "require-call" || kind === "require-resolve" ? "require" : "import");
    const from = modules.get(importer) ?? { owner: tree.root, file: "package.json" };
    const to = (target: Target): Promise<OnResolveResult | null> => follow(target, from, request, 3);
    if (path === ENTRY) return to(resolveEntry(tree.root, ".", entry.slice(2), request));
    if (kind === "url-token" || /^(?:https?:|data:|\/\/)/.test(path)) return { path, external: true };
    if (path.startsWith("#")) return to(resolveInternal(from.owner, from.file, path, request));
    if (
      /^\.\.?(?:\/|$)/.test(path) ||
      (kind === "import-rule" && from.owner.has(posix.join(from.file, "..", path)))
    )
      return to(
        resolvePath(
          from.owner,
          posix.join(from.file, "..", path.replace(/(?<=^\.|^\.\.|\/\.\.?)$/, "/")),
          request,
        ),
      );
    const replaced = isBuiltin(path) ? undefined : browserReplacement(from.owner, from.file, { bare: path });
    return to(replaced === undefined ? { bare: path } : replaced);
  }

  const moduleAt: ModuleGraph["moduleAt"] = (name) => modules.get(name?.slice(NAMESPACE.length + 1) ?? "");

  return {
    absences,
    moduleAt,
    plugin: {
      name: "tarballs",
      setup(build) {
        // Left unanswered, an import fails as a missing file does: no module here has a folder to search from.
        build.onResolve({ filter: /^/ }, resolve);
        build.onLoad({ filter: /^/ }, ({ path, namespace }) => {
          if (namespace === NAMESPACE && path === EMPTY) return { contents: "module.exports={}" };
          const module = namespace === NAMESPACE ? modules.get(path) : undefined;
          if (!module) return { errors: [{ text: "It reaches outside its own files" }] };
          const ending = posix.extname(module.file).slice(1) || "js";
          const loader = Object.hasOwn(LOADERS, ending) ? LOADERS[ending] : undefined;
          if (!loader) return { errors: [{ text: `No loader for ${module.file}` }] };
          return {
            contents: rewritten.get(module) ?? module.owner.contents.files.get(module.file) ?? "",
            loader,
          };
        });
      },
    },
    hasBrowserStandIn: (builtin, { owner, file }) =>
      browserReplacement(owner, file, { bare: builtin }) !== undefined ||
      owner.specOf(builtin, ...INSTALLED_FIELDS) !== null,
    learn(messages) {
      const computed = messages.filter(isComputedImport);
      const callers = new Set(computed.flatMap(({ location }) => moduleAt(location?.file) ?? []));
      const fresh = [...callers].filter((module) => !rewritten.has(module));
      for (const module of fresh) {
        const { files } = module.owner.contents;
        const own = computed.filter(({ location }) => moduleAt(location?.file) === module);
        rewritten.set(
          module,
          expandComputedImports(module.file, files.get(module.file) ?? new Uint8Array(), own, [
            ...files.keys(),
          ]),
        );
      }
      const doubled = [...asMain].filter((key) => asModule.delete(key));
      return fresh.length + doubled.length > 0;
    },
  };
}
