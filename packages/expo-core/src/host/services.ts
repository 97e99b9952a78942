// The two internal modules that the bridge offers to the others: events and lifecycle.
import { reportFailureOf } from "../bridge/errors.ts";
import { checkName } from "../checks.ts";
import { defineInterface, type InterfaceToken, type InternalModule } from "./modules.ts";

export interface EventService {
  /** Sends an event to the client's listeners. Without a client it is dropped. */
  emit(name: string, body?: unknown): void;
  /** Sends an event to one view, given as its id or as the view itself. */
  emit(view: number | object, name: string, body?: unknown): void;
}
export const EventService: InterfaceToken<EventService> = defineInterface("EventService");

export interface LifecycleEventListener {
  onHostResume?(): void;
  onHostPause?(): void;
  onHostDestroy?(): void;
}

export interface LifecycleService {
  registerLifecycleEventListener(listener: LifecycleEventListener): void;
  unregisterLifecycleEventListener(listener: LifecycleEventListener): void;
}
export const LifecycleService: InterfaceToken<LifecycleService> = defineInterface("LifecycleService");

export interface EventSink {
  sendEvent(name: string, body: unknown, view?: number | object): void;
}

export class BridgeServices implements InternalModule, EventService, LifecycleService {
  /** The open bridge, if any. Modules keep the services when a new bridge takes its place. */
  sink: EventSink | undefined;
  readonly #listeners = new Set<LifecycleEventListener>();

  getExportedInterfaces(): InterfaceToken[] {
    return [EventService, LifecycleService];
  }

  emit(first: string | number | object, second?: unknown, third?: unknown): void {
    const [name, body, view] = typeof first === "string" ? [first, second] : [second, third, first];
    const checkedName = checkName('An event\'s "name"', name);
    this.sink?.sendEvent(checkedName, body, view);
  }

  registerLifecycleEventListener(listener: LifecycleEventListener): void {
    this.#listeners.add(listener);
  }

  unregisterLifecycleEventListener(listener: LifecycleEventListener): void {
    this.#listeners.delete(listener);
  }

  announce(event: keyof LifecycleEventListener): void {
    for (const listener of [...this.#listeners]) reportFailureOf(event, () => listener[event]?.());
  }
}
