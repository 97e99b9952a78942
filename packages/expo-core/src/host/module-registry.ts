// Holds the modules of one application, and takes them through their life.
import { reportFailureOf } from "../bridge/errors.ts";
import { checkList, checkName } from "../checks.ts";
import { exportedMethodsOf } from "./exported-methods.ts";
import { InterfaceTable, type ModuleRegistryDelegate } from "./interface-table.ts";
import type {
  ExportedModule,
  InterfaceToken,
  InternalModule,
  RegistryConsumer,
  SingletonModule,
} from "./modules.ts";
import type { ViewManager } from "./view-manager.ts";

const nameOf = (module: { getName(): string }): string =>
  checkName(`getName() of ${module?.constructor?.name}`, module?.getName?.());

function addByName<Module extends { getName(): string }>(
  table: Map<string, Module>,
  kind: string,
  module: Module,
): void {
  const name = nameOf(module);
  if (table.has(name) && table.get(name) !== module) {
    console.warn(`expo-core: two ${kind} are named "${name}". The last one is used.`);
  }
  table.set(name, module);
}

export class ModuleRegistry {
  /** What view managers get in `createViewInstance`. A provider sets it to the argument of `get`. */
  context: unknown;
  readonly #internal = new InterfaceTable();
  readonly #exported = new Map<string, ExportedModule>();
  readonly #viewManagers = new Map<string, ViewManager>();
  readonly #singletons = new Map<string, SingletonModule>();
  readonly #otherConsumers = new Set<RegistryConsumer>();
  readonly #introduced = new Set<RegistryConsumer>();
  readonly #created = new Set<RegistryConsumer>();
  #stage: "new" | "introducing" | "initialized" | "destroyed" = "new";

  constructor(
    internal: readonly InternalModule[] = [],
    exported: readonly ExportedModule[] = [],
    viewManagers: readonly ViewManager[] = [],
    singletons: readonly SingletonModule[] = [],
  ) {
    for (const module of checkList('"internal"', internal)) this.registerInternalModule(module);
    for (const module of checkList('"exported"', exported)) this.registerExportedModule(module);
    for (const manager of checkList('"viewManagers"', viewManagers)) this.registerViewManager(manager);
    for (const module of checkList('"singletons"', singletons)) this.registerSingletonModule(module);
  }

  getModule<T>(token: InterfaceToken<T>): T | null {
    return this.#internal.get(token) as T | null;
  }

  getModuleImplementingProtocol<T>(token: InterfaceToken<T>): T | null {
    return this.getModule(token);
  }

  getExportedModule(name: string): ExportedModule | null {
    return this.#exported.get(name) ?? null;
  }

  /** A module of exactly this class, or else of a subclass. */
  getExportedModuleOfClass<T extends ExportedModule>(kind: abstract new (...args: never) => T): T | null {
    const modules = this.getAllExportedModules().filter((module): module is T => module instanceof kind);
    return modules.findLast((module) => module.constructor === kind) ?? modules.at(-1) ?? null;
  }

  getSingletonModule(name: string): SingletonModule | null {
    return this.#singletons.get(name) ?? null;
  }

  getAllInternalModules(): InternalModule[] {
    return this.#internal.all();
  }

  getAllExportedModules(): ExportedModule[] {
    return [...this.#exported.values()];
  }

  getAllViewManagers(): ViewManager[] {
    return [...this.#viewManagers.values()];
  }

  getAllSingletonModules(): SingletonModule[] {
    return [...this.#singletons.values()];
  }

  registerInternalModule(module: InternalModule): void {
    this.#internal.add(module);
    this.#welcomeLatecomers();
  }

  /** A module that also has `getExportedInterfaces` is registered as an internal module too. */
  registerExportedModule(module: ExportedModule): void {
    nameOf(module);
    exportedMethodsOf(module);
    addByName(this.#exported, "exported modules", module);
    if ("getExportedInterfaces" in module) this.#internal.add(module as InternalModule);
    this.#welcomeLatecomers();
  }

  registerViewManager(manager: ViewManager): void {
    addByName(this.#viewManagers, "view managers", manager);
    this.#welcomeLatecomers();
  }

  registerSingletonModule(module: SingletonModule): void {
    addByName(this.#singletons, "singleton modules", module);
  }

  unregisterInternalModule<T>(token: InterfaceToken<T>): T | null {
    return this.#internal.remove(token) as T | null;
  }

  addRegistryConsumer(consumer: RegistryConsumer): void {
    if (typeof consumer?.setModuleRegistry !== "function") {
      throw new TypeError('"consumer" needs the method setModuleRegistry.');
    }
    this.#otherConsumers.add(consumer);
    this.#welcomeLatecomers();
  }

  setDelegate(delegate: ModuleRegistryDelegate | null): void {
    this.#internal.setDelegate(delegate);
    this.#welcomeLatecomers();
  }

  /** Gives every consumer the registry, then calls each `onCreate`. No consumer is called twice. */
  initialize(): void {
    if (this.#stage === "destroyed") throw new Error("This registry is destroyed. Make a new one.");
    // A consumer may register another, or ask for initialization, while it is given the registry.
    if (this.#stage === "introducing") return;
    this.#stage = "introducing";
    try {
      this.#callOnce(this.#introduced, (consumer) => consumer.setModuleRegistry?.(this));
    } finally {
      this.#stage = "initialized";
    }
    this.#callOnce(this.#created, (consumer) => consumer.onCreate?.());
  }

  ensureIsInitialized(): void {
    this.initialize();
  }

  /** Calls `onDestroy` on all that were created, last first. Singletons are shared, and are left alone. */
  destroy(): void {
    const created = [...this.#created].reverse();
    this.#created.clear();
    this.#stage = "destroyed";
    for (const consumer of created) {
      reportFailureOf(`onDestroy of ${consumer.constructor.name}`, () => consumer.onDestroy?.());
    }
  }

  #welcomeLatecomers(): void {
    if (this.#stage === "initialized") this.initialize();
  }

  /** Goes round again for consumers that the calls themselves have registered. */
  #callOnce(called: Set<RegistryConsumer>, call: (consumer: RegistryConsumer) => void): void {
    const before = called.size;
    const all = [
      this.getAllInternalModules(),
      this.getAllExportedModules(),
      this.getAllViewManagers(),
      [...this.#otherConsumers],
    ];
    for (const consumer of all.flat()) {
      if (called.has(consumer)) continue;
      called.add(consumer);
      call(consumer);
    }
    if (called.size > before) this.#callOnce(called, call);
  }
}
