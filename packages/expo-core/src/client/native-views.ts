// Handles for the host's views, for a UI framework to wrap.
import type { Channel } from "../bridge/channel.ts";
import { reportFailureOf, unexpected } from "../bridge/errors.ts";

export interface ViewHandle<Props extends object = Record<string, unknown>> {
  readonly viewId: number;
  /** Sets the given props and leaves the others. A function stays here, and hears the view's event of that name. */
  update(props: Partial<Props>): void;
  drop(): void;
}

export type ViewFactory<Props extends object = Record<string, unknown>> = (
  props?: Props,
) => ViewHandle<Props>;

/** `undefined` marks a listener that was taken away: its name is still no prop of the host's. */
type Listeners = Map<string, ((body: unknown) => unknown) | undefined>;

const channelByManager = new Map<string, Channel>();
const listenersByView = new Map<number, Listeners>();
let lastViewId = 0;

export function publishViewManagers(names: string[], channel: Channel): void {
  for (const name of names) channelByManager.set(name, channel);
}

export function dispatchViewEvent(viewId: number, name: string, body: unknown): void {
  reportFailureOf(`the listener "${name}" of a view`, () => listenersByView.get(viewId)?.get(name)?.(body));
}

/** Moves the listeners out of the props, and returns the rest. */
function keepListeners(props: object, listeners: Listeners): Record<string, unknown> {
  if (typeof props !== "object" || props === null || Array.isArray(props))
    throw new TypeError('"props" must be an object.');
  const entries = Object.entries(props);
  for (const [name, value] of entries) {
    if (typeof value === "function") listeners.set(name, value);
    else if (listeners.has(name)) listeners.set(name, undefined);
  }
  return Object.fromEntries(entries.filter(([name]) => !listeners.has(name)));
}

function createView(name: string, firstProps: object): ViewHandle<object> {
  const channel = channelByManager.get(name);
  if (!channel) throw unexpected(`There is no view manager "${name}".`);
  const viewId = ++lastViewId;
  const listeners: Listeners = new Map();
  channel.send({ type: "view", op: "create", viewId, name, props: keepListeners(firstProps, listeners) });
  listenersByView.set(viewId, listeners);
  return {
    viewId,
    update(props: object): void {
      if (!listenersByView.has(viewId))
        throw unexpected(`This ${name} view is dropped, and cannot be updated.`);
      channel.send({ type: "view", op: "update", viewId, name, props: keepListeners(props, listeners) });
    },
    drop(): void {
      if (listenersByView.delete(viewId))
        channel.notify({ type: "view", op: "drop", viewId, name, props: {} });
    },
  };
}

/** A factory of views. For an unknown name it warns, and the factory throws until a host has that name. */
export function requireNativeViewManager<Props extends object = Record<string, unknown>>(
  name: string,
): ViewFactory<Props> {
  if (!channelByManager.has(name)) {
    const known = [...channelByManager.keys()].join(", ") || "none";
    console.warn(`expo-core: there is no view manager "${name}". There are: ${known}.`);
  }
  return (props) => createView(name, props ?? {});
}
