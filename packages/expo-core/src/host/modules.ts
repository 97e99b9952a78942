// The kinds of module that a registry holds.
import { checkName } from "../checks.ts";
import type { ModuleRegistry } from "./module-registry.ts";

/** Stands in for an interface, which has no value at run time. Tokens are compared by identity. */
export interface InterfaceToken<T = unknown> {
  readonly name: string;
  /** Never set: it only carries the type. */
  readonly implementation?: T;
}

export function defineInterface<T>(name: string): InterfaceToken<T> {
  return Object.freeze({ name: checkName('An interface\'s "name"', name) });
}

/** What any internal module, exported module or view manager may implement. Each is called once. */
export interface RegistryConsumer {
  setModuleRegistry?(registry: ModuleRegistry): void;
  /** After every consumer has the registry. */
  onCreate?(): void;
  /** At `registry.destroy()`, in the reverse order of `onCreate`. */
  onDestroy?(): void;
}

/** A module that only other modules can reach. */
export interface InternalModule extends RegistryConsumer {
  getExportedInterfaces(): readonly InterfaceToken[];
}

/** A module that all registries of one provider share. */
export interface SingletonModule {
  getName(): string;
}

/** A module that application code can call. */
export abstract class ExportedModule implements RegistryConsumer {
  /** The methods that can be called, each with its number of arguments. Marks are inherited; a subclass wins. */
  static exportedMethods: Record<string, number> = {};

  abstract getName(): string;

  getConstants(): object {
    return {};
  }

  setModuleRegistry?(registry: ModuleRegistry): void;
  onCreate?(): void;
  onDestroy?(): void;
  /** The client warns of a listener for any other name. */
  supportedEvents?(): readonly string[];
  /** When the module gets its first listener. */
  startObserving?(): void;
  /** When its last listener is removed, or the bridge closes. */
  stopObserving?(): void;
}
