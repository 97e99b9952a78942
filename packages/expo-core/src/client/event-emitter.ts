// Listeners for the host's events. Event names are global; observing is counted by module.
import { reportFailureOf } from "../bridge/errors.ts";
import { checkName } from "../checks.ts";
import type { NativeModule } from "./native-modules.ts";

export interface Subscription {
  remove(): void;
}

interface Listening {
  owner: EventEmitter;
  listener(...args: unknown[]): unknown;
}

const listeningByName = new Map<string, Map<Subscription, Listening>>();

export function dispatchEvent(name: string, args: unknown[]): void {
  const listening = listeningByName.get(name) ?? new Map<Subscription, Listening>();
  for (const [subscription, { listener }] of [...listening]) {
    if (listening.has(subscription)) reportFailureOf(`a listener for "${name}"`, () => listener(...args));
  }
}

export class EventEmitter {
  readonly #module: NativeModule;

  constructor(module: NativeModule) {
    if (typeof module?.addListener !== "function" || typeof module.removeListeners !== "function") {
      throw new TypeError(
        '"module" must be one of NativeModulesProxy, which is empty until connect resolves.',
      );
    }
    this.#module = module;
  }

  addListener<Body>(name: string, listener: (body: Body, ...rest: never[]) => unknown): Subscription {
    checkName('An event\'s "name"', name);
    if (typeof listener !== "function") throw new TypeError('"listener" must be a function.');
    const listening = listeningByName.get(name) ?? new Map<Subscription, Listening>();
    const subscription = {
      remove: (): void => {
        if (!listening.delete(subscription)) return;
        if (listening.size === 0) listeningByName.delete(name);
        this.#module.removeListeners(1);
      },
    };
    listening.set(subscription, { owner: this, listener: listener as Listening["listener"] });
    listeningByName.set(name, listening);
    this.#module.addListener(name);
    return subscription;
  }

  removeSubscription(subscription: Subscription): void {
    subscription.remove();
  }

  /** Removes this emitter's listeners for the name. Other emitters keep theirs. */
  removeAllListeners(name: string): void {
    for (const [subscription, { owner }] of listeningByName.get(name) ?? []) {
      if (owner === this) subscription.remove();
    }
  }

  /** Calls the listeners on this side of the bridge. */
  emit(name: string, ...args: unknown[]): void {
    dispatchEvent(name, args);
  }
}
