// The host's exported modules, as application code sees them.
import type { Channel } from "../bridge/channel.ts";
import { bridgeError, wrongArgumentCount } from "../bridge/errors.ts";
import type { Manifest } from "../bridge/protocol.ts";
import { checkOptionNames, checkTimeLimit } from "../checks.ts";
import type { Calls } from "./calls.ts";

/** What every module has, for `EventEmitter` to count its listeners with. */
export interface NativeModule {
  addListener(eventName: string): void;
  removeListeners(count: number): void;
}

// biome-ignore lint/suspicious/noExplicitAny: without its class, a module's members are unknown until run time
export type UntypedNativeModule = NativeModule & Record<string, any>;

export interface ModuleClass {
  exportedMethods: object;
  prototype: { getConstants(): object };
}

type Remote<Method> = Method extends (...args: infer Args) => infer Result
  ? (...args: Args) => Promise<Awaited<Result>>
  : never;

/** Without marks of its own a class has the base's index signature, which exports nothing. */
type MarkedNames<Class extends ModuleClass> = string extends keyof Class["exportedMethods"]
  ? never
  : keyof Class["exportedMethods"] & keyof Class["prototype"];

/** The client's view of a module, from `typeof` its class: its constants, and its marked methods as async. */
export type ClientOf<Class extends ModuleClass> = NativeModule &
  Readonly<ReturnType<Class["prototype"]["getConstants"]>> & {
    [Name in MarkedNames<Class>]: Remote<Class["prototype"][Name]>;
  };

export interface CallOptions {
  /** Milliseconds after which a call rejects with `E_TIMEOUT`. The host's method is not interrupted. */
  timeout?: number;
}

/** The exported modules by name. Empty until `connect` resolves. */
export const NativeModulesProxy: Record<string, UntypedNativeModule | undefined> = Object.create(null);

const withTimeout = new WeakMap<NativeModule, (timeout: number) => UntypedNativeModule>();

const own = <Value>(record: Record<string, Value> | undefined, name: string): Value | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined;

function listenerCounter(
  module: string,
  supported: readonly string[] | undefined,
  channel: Channel,
): NativeModule {
  let count = 0;
  const setCount = (next: number): void => {
    const [wasActive, active] = [count > 0, next > 0];
    count = next;
    if (active !== wasActive) channel.notify({ type: "observe", module, active });
  };
  return {
    addListener(eventName: string): void {
      if (supported && !supported.includes(eventName)) {
        console.warn(
          `expo-core: ${module} has no event "${eventName}". Its events: ${supported.join(", ")}.`,
        );
      }
      setCount(count + 1);
    },
    removeListeners(removed: number): void {
      if (!Number.isInteger(removed) || removed < 0) throw new RangeError('"count" must be a whole number.');
      setCount(Math.max(0, count - removed));
    },
  };
}

function methodsOf(module: string, manifest: Manifest, calls: Calls, timeout: number): object {
  const methods = (own(manifest.exportedMethods, module) ?? []).map((method) => [
    method.name,
    (...args: unknown[]): Promise<unknown> =>
      args.length === method.argumentsCount
        ? calls.start(module, method, args, timeout)
        : Promise.reject(wrongArgumentCount(`${module}.${method.name}`, method.argumentsCount, args.length)),
  ]);
  return Object.fromEntries(methods);
}

export function publishModules(
  manifest: Manifest,
  channel: Channel,
  calls: Calls,
  defaultTimeout: number,
): void {
  for (const name of Object.keys({ ...manifest.modulesConstants, ...manifest.exportedMethods })) {
    const counter = listenerCounter(name, own(manifest.supportedEvents, name), channel);
    const build = (timeout: number): UntypedNativeModule => ({
      ...own(manifest.modulesConstants, name),
      ...methodsOf(name, manifest, calls, timeout),
      ...counter,
    });
    const module = build(defaultTimeout);
    withTimeout.set(module, build);
    NativeModulesProxy[name] = module;
  }
}

/** The module, or an error that lists those there are. Give `typeof` its class to have it typed. */
export function requireNativeModule(name: string, options?: CallOptions): UntypedNativeModule;
export function requireNativeModule<Class extends ModuleClass>(
  name: string,
  options?: CallOptions,
): ClientOf<Class>;
export function requireNativeModule(name: string, options: CallOptions = {}): UntypedNativeModule {
  checkOptionNames(options, ["timeout"]);
  const module = NativeModulesProxy[name];
  if (!module) {
    const known = Object.keys(NativeModulesProxy).join(", ");
    const advice = known ? `There are: ${known}.` : "There are none: await connect(port) first.";
    throw bridgeError("E_UNDEFINED_METHOD", `There is no module "${name}". ${advice}`);
  }
  if (options.timeout === undefined) return module;
  const timeout = checkTimeLimit("timeout", options.timeout);
  return withTimeout.get(module)?.(timeout) ?? module;
}
