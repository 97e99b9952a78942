// A package as if it were installed: resolves what its files import, and loads the dependencies that this takes.
import { isBuiltin } from "node:module";
import ts from "typescript6";
import { fieldsOf } from "../../model/loose.ts";
import { isPackageName, typesPackageOf } from "../../model/package/names.ts";
import { listInWords } from "../../model/text/text.ts";
import type { LoadDependency, PackageFiles } from "../package-files.ts";
import { LIMITS } from "./limits.ts";
import { isPlatformFile, PLATFORM_ROOT } from "./platform-types.ts";
import { type Mount, VirtualDisk } from "./virtual-disk.ts";

export const COMPILER_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  customConditions: ["node"],
  jsx: ts.JsxEmit.Preserve,
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  types: [],
  lib: ["lib.esnext.d.ts"],
};

/** A file of the project that has the package installed. */
export const CONSUMER = "/consumer.ts";

const TYPESCRIPT_FILE = /\.(?:[cm]?ts|tsx)$/;

export type Wanted = "types" | "code";
export type Style = "import" | "require";

const packageNameOf = (specifier: string): string => /^(?:@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? "";
const typesNameOf = (name: string): string => (isPackageName(name) && typesPackageOf(name)) || name;

function declaredSpec({ manifest }: Mount, name: string): string | undefined {
  return [manifest.dependencies, manifest.optionalDependencies, manifest.peerDependencies]
    .map((group) => fieldsOf(group)[name])
    .find((spec) => typeof spec === "string");
}

export class Installation {
  readonly disk = new VirtualDisk();
  readonly main: Mount;
  /** From DefinitelyTyped. */
  readonly types: Mount | null;
  readonly #load: LoadDependency;
  /** By `name spec`. `null`: it could not be had. */
  readonly #dependencies = new Map<string, Mount | null>();
  readonly #pending = new Map<string, [name: string, spec: string]>();
  readonly #failures = new Set<string>();
  readonly #resolved = new Map<string, string | null>();
  readonly #caches = { types: this.#newCache(), code: this.#newCache() };

  constructor(files: PackageFiles, types: PackageFiles | null, load: LoadDependency) {
    this.main = this.disk.mount(`/node_modules/${files.name}`, files);
    this.types = types && this.disk.mount(`/node_modules/${types.name}`, types);
    this.#load = load;
  }

  #newCache(): ts.ModuleResolutionCache {
    return ts.createModuleResolutionCache("/", (path) => path, COMPILER_OPTIONS);
  }

  isOwn(path: string): boolean {
    return path.startsWith("/node_modules/");
  }

  #lookUp(specifier: string, from: string, wanted: Wanted, style: Style): string | null {
    const { disk } = this;
    const host =
      wanted === "types"
        ? disk
        : { ...disk, fileExists: (path: string) => !TYPESCRIPT_FILE.test(path) && disk.fileExists(path) };
    const mode = style === "import" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
    const cache = this.#caches[wanted];
    const path = ts.resolveModuleName(specifier, from, COMPILER_OPTIONS, host, cache, undefined, mode)
      .resolvedModule?.resolvedFileName;
    return path && (wanted === "code" || TYPESCRIPT_FILE.test(path)) ? path : null;
  }

  /** `undefined` while a dependency has yet to be loaded. */
  #find(specifier: string, from: string, wanted: Wanted, style: Style): string | null | undefined {
    // A package may have the name of one of Node's modules, as `buffer` does.
    if (isBuiltin(specifier) && (from !== CONSUMER || packageNameOf(specifier) !== this.main.package.name))
      return null;
    if (isPlatformFile(from) && !specifier.startsWith("."))
      return this.#lookUp(specifier, `${PLATFORM_ROOT}/consumer.ts`, wanted, style);
    const near = this.#lookUp(specifier, from, wanted, style);
    if (near || /^[./#]/.test(specifier)) return near;
    const importer = this.disk.locate(from)?.mount ?? this.types ?? this.main;
    const name = packageNameOf(specifier);
    for (const candidate of wanted === "types" ? [name, typesNameOf(name)] : [name]) {
      const spec = declaredSpec(importer, candidate);
      if (spec === undefined) continue;
      const key = `${candidate} ${spec}`;
      const mount = this.#dependencies.get(key);
      if (mount === undefined) return void this.#pending.set(key, [candidate, spec]);
      const beside = mount && `${mount.root.slice(0, mount.root.indexOf("/node_modules/"))}/consumer.ts`;
      const path = beside && this.#lookUp(specifier, beside, wanted, style);
      if (path) return path;
    }
    return null;
  }

  /** The file that an import leads to. Only dependencies that the importing package declares are looked for. */
  resolve(specifier: string, from: string, wanted: Wanted, style: Style): string | null {
    const key = `${wanted} ${style} ${from.slice(0, from.lastIndexOf("/"))} ${specifier}`;
    const known = this.#resolved.get(key);
    if (known !== undefined) return known;
    const path = this.#find(specifier, from, wanted, style);
    if (path !== undefined) this.#resolved.set(key, path);
    return path ?? null;
  }

  async #install(name: string, spec: string): Promise<Mount | null> {
    const loaded = await this.#load(name, spec);
    if (loaded.status === "absent") {
      this.#failures.add(name);
      return null;
    }
    const folder = `${loaded.package.name.replace("/", "+")}@${loaded.package.version}`;
    return this.disk.mount(`/dependencies/${folder}/node_modules/${name}`, loaded.package);
  }

  /** Repeats `work` until every dependency that it asked for has been loaded or has failed. */
  async withDependencies<T>(work: () => T): Promise<T> {
    for (;;) {
      const result = work();
      const pending = [...this.#pending];
      this.#pending.clear();
      if (pending.length === 0) return result;
      const room = LIMITS.dependencies - this.#dependencies.size;
      await Promise.all(
        pending.map(async ([key, [name, spec]], index) => {
          if (index >= room) this.#failures.add(name);
          this.#dependencies.set(key, index < room ? await this.#install(name, spec) : null);
        }),
      );
    }
  }

  /** Sentences. */
  unchecked(): string[] {
    if (this.#failures.size === 0) return [];
    const limit =
      this.#dependencies.size > LIMITS.dependencies
        ? ` The limit is ${LIMITS.dependencies} dependencies.`
        : "";
    return [`What comes from ${listInWords([...this.#failures].sort())} could not be loaded.${limit}`];
  }
}

/** `typesVersion`: the version of its `@types` package to use, if it ships no declarations. */
export async function install(
  files: PackageFiles,
  typesVersion: string | null,
  load: LoadDependency,
): Promise<Installation> {
  const types = typesVersion ? await load(typesNameOf(files.name), typesVersion) : null;
  return new Installation(files, types?.status === "found" ? types.package : null, load);
}
