// Builds registries from packages of modules.
import { checkList } from "../checks.ts";
import { ModuleRegistry } from "./module-registry.ts";
import type { ExportedModule, InternalModule, SingletonModule } from "./modules.ts";
import type { ViewManager } from "./view-manager.ts";

export interface Package<Context = unknown> {
  createInternalModules(context: Context): readonly InternalModule[];
  createExportedModules(context: Context): readonly ExportedModule[];
  createViewManagers(context: Context): readonly ViewManager[];
  createSingletonModules(context: Context): readonly SingletonModule[];
}

/** A package with no modules, to extend. */
export class BasePackage<Context = unknown> implements Package<Context> {
  createInternalModules(_context: Context): readonly InternalModule[] {
    return [];
  }

  createExportedModules(_context: Context): readonly ExportedModule[] {
    return [];
  }

  createViewManagers(_context: Context): readonly ViewManager[] {
    return [];
  }

  createSingletonModules(_context: Context): readonly SingletonModule[] {
    return [];
  }
}

const FACTORIES = [
  "createInternalModules",
  "createExportedModules",
  "createViewManagers",
  "createSingletonModules",
] as const;

function create<Context, Factory extends keyof Package>(
  source: Package<Context>,
  factory: Factory,
  context: Context,
): ReturnType<Package[Factory]> {
  const modules = checkList<unknown>(`${factory}() of ${source.constructor.name}`, source[factory](context));
  return modules as ReturnType<Package[Factory]>;
}

export class ModuleRegistryProvider<Context = unknown> {
  readonly #packages: readonly Package<Context>[];
  #singletons: SingletonModule[] | undefined;

  constructor(packages: readonly Package<Context>[]) {
    this.#packages = [...checkList('"packages"', packages)];
    for (const [index, source] of packages.entries()) {
      const missing = FACTORIES.find((factory) => typeof source?.[factory] !== "function");
      if (missing)
        throw new TypeError(`"packages[${index}]" has no ${missing}. Give an instance of a BasePackage.`);
    }
  }

  /** A fresh registry, not yet initialized. Only its singletons are shared, and made with the first context. */
  get(context: Context): ModuleRegistry {
    this.#singletons ??= this.#packages.flatMap((source) =>
      create(source, "createSingletonModules", context),
    );
    const registry = new ModuleRegistry([], [], [], this.#singletons);
    registry.context = context;
    for (const source of this.#packages) {
      for (const module of create(source, "createInternalModules", context))
        registry.registerInternalModule(module);
      for (const module of create(source, "createExportedModules", context))
        registry.registerExportedModule(module);
      for (const manager of create(source, "createViewManagers", context))
        registry.registerViewManager(manager);
    }
    return registry;
  }
}
