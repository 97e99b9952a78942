// The views that one client has made.
import { reportFailureOf } from "../bridge/errors.ts";
import type { ViewMessage } from "../bridge/protocol.ts";
import type { ModuleRegistry } from "./module-registry.ts";
import type { ViewManager } from "./view-manager.ts";

interface LiveView {
  id: number;
  view: object;
  manager: ViewManager;
}

export class LiveViews {
  readonly #registry: ModuleRegistry;
  readonly #byId = new Map<number, LiveView>();
  readonly #byView = new WeakMap<object, LiveView>();

  constructor(registry: ModuleRegistry) {
    this.#registry = registry;
  }

  apply({ op, viewId, name, props = {} }: ViewMessage): void {
    if (op === "create") reportFailureOf(`creating a ${name} view`, () => this.#create(viewId, name));
    const live = this.#byId.get(viewId);
    if (!live) return;
    if (op === "drop") this.#drop(live);
    else this.#update(live, props);
  }

  /** The id to send an event to, unless the view is gone. Throws for an event that its manager does not export. */
  recipientOf(view: number | object, event: string): number | undefined {
    const live = typeof view === "number" ? this.#byId.get(view) : this.#byView.get(view);
    if (live && !live.manager.getExportedEventNames().includes(event)) {
      throw new Error(`"${event}" is not among the getExportedEventNames() of ${live.manager.getName()}.`);
    }
    return live?.id;
  }

  dropAll(): void {
    for (const live of this.#byId.values()) this.#drop(live);
  }

  #create(id: number, name: string | undefined): void {
    const manager = this.#registry.getAllViewManagers().find((candidate) => candidate.getName() === name);
    if (!manager) throw new Error(`There is no view manager "${name}".`);
    if (this.#byId.has(id)) throw new Error(`The view id ${id} is in use.`);
    const live = { id, manager, view: manager.createViewInstance(this.#registry.context) };
    this.#byView.set(live.view, live);
    this.#byId.set(id, live);
  }

  #update({ manager, view }: LiveView, props: Record<string, unknown>): void {
    for (const [prop, value] of Object.entries(props)) {
      reportFailureOf(`setting "${prop}" on ${manager.getName()}`, () =>
        manager.updateProp(view, prop, value),
      );
    }
  }

  #drop({ id, manager, view }: LiveView): void {
    this.#byId.delete(id);
    this.#byView.delete(view);
    reportFailureOf(`dropping a ${manager.getName()} view`, () => manager.onDropViewInstance(view));
  }
}
