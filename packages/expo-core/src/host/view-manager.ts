// Makes and updates one kind of view.
import { checkName } from "../checks.ts";
import type { ModuleRegistry } from "./module-registry.ts";
import type { RegistryConsumer } from "./modules.ts";

export const ViewManagerType = { SIMPLE: "SIMPLE", GROUP: "GROUP" } as const;
export type ViewManagerType = keyof typeof ViewManagerType;

/** `V` is any object: a DOM element, a canvas shape, a terminal widget. */
export abstract class ViewManager<V extends object = object> implements RegistryConsumer {
  private readonly propSetters = new Map<string, { set(view: V, value: unknown): void }>();

  abstract getName(): string;
  abstract createViewInstance(context: unknown): V;

  getViewManagerType(): ViewManagerType {
    return ViewManagerType.SIMPLE;
  }

  getExportedEventNames(): readonly string[] {
    return [];
  }

  onDropViewInstance(_view: V): void {}

  setModuleRegistry?(registry: ModuleRegistry): void;
  onCreate?(): void;
  onDestroy?(): void;

  updateProp(view: V, name: string, value: unknown): void {
    const setter = this.propSetters.get(name);
    if (!setter) {
      const known = [...this.propSetters.keys()].join(", ") || "none";
      throw new Error(`${this.getName()} has no prop "${name}". Its props: ${known}.`);
    }
    setter.set(view, value);
  }

  /** Call it in the constructor, once for each prop. */
  protected defineProp<Value>(name: string, set: (view: V, value: Value) => void): void {
    checkName('A prop\'s "name"', name);
    if (typeof set !== "function")
      throw new TypeError(`The setter of the prop "${name}" must be a function.`);
    if (this.propSetters.has(name))
      throw new Error(`${this.constructor.name} defines the prop "${name}" twice.`);
    this.propSetters.set(name, { set });
  }
}
