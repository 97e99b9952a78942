// Connects application code to a host.
import { Channel, checkPort, type Port } from "../bridge/channel.ts";
import { bridgeError, unexpected } from "../bridge/errors.ts";
import type { Manifest, Message, PlatformName } from "../bridge/protocol.ts";
import { checkOptionNames, checkTimeLimit } from "../checks.ts";
import { Calls } from "./calls.ts";
import { dispatchEvent } from "./event-emitter.ts";
import { type CallOptions, publishModules } from "./native-modules.ts";
import { dispatchViewEvent, publishViewManagers } from "./native-views.ts";

/** A Web Worker drops messages until its script listens, so the greeting is repeated. */
const HELLO_EVERY_MS = 200;

export interface ConnectOptions extends CallOptions {
  /** Milliseconds to wait for the host's first answer. Default 10,000. */
  connectTimeout?: number;
}

export interface Connection {
  /** Ends the bridge on both sides. Pending and later calls reject. */
  close(): void;
  /** Resolves with the reason when the bridge ends, from either side. */
  readonly closed: Promise<string>;
}

/** `OS` is what the host says, and `web` until then. */
export const Platform: { OS: PlatformName } = { OS: "web" };

function deferred<Value>(): { promise: Promise<Value>; resolve(value: Value): void } {
  let resolve: (value: Value) => void;
  const promise = new Promise<Value>((settle) => {
    resolve = settle;
  });
  return { promise, resolve: (value) => resolve(value) };
}

function deliver(message: Message, calls: Calls): void {
  if (message.type === "result") calls.take(message.id)?.resolve(message.value);
  if (message.type === "error") calls.take(message.id)?.reject(bridgeError(message.code, message.message));
  if (message.type !== "event") return;
  if (message.viewId === undefined) dispatchEvent(message.name, [message.body]);
  else dispatchViewEvent(message.viewId, message.name, message.body);
}

/** Says hello until there is an answer: the manifest, or an error. */
async function greet(
  channel: Channel,
  answer: Promise<Manifest | Error>,
  limit: number,
): Promise<Manifest | Error> {
  const lock = await channel.lock;
  const failure = deferred<Error>();
  const sayHello = (): void => {
    try {
      channel.notify({ type: "hello", lock });
    } catch (error) {
      failure.resolve(error as Error);
    }
  };
  const giveUp = (): void =>
    failure.resolve(
      bridgeError("E_TIMEOUT", `No host answered within ${limit} ms. Call serve on the other port.`),
    );
  const repeater = setInterval(sayHello, HELLO_EVERY_MS);
  const timer = limit === Infinity ? undefined : setTimeout(giveUp, limit);
  sayHello();
  const outcome = await Promise.race([answer, failure.promise]);
  clearInterval(repeater);
  clearTimeout(timer);
  return outcome;
}

/** Adds the host's modules to `NativeModulesProxy`. With several hosts, the last to give a name wins. */
export async function connect(port: Port, options: ConnectOptions = {}): Promise<Connection> {
  checkPort(port);
  checkOptionNames(options, ["timeout", "connectTimeout"]);
  const timeout = checkTimeLimit("timeout", options.timeout ?? Infinity);
  const connectTimeout = checkTimeLimit("connectTimeout", options.connectTimeout ?? 10_000);

  const answer = deferred<Manifest | Error>();
  const closed = deferred<string>();
  const channel = new Channel(port, {
    onMessage: (message) => (message.type === "manifest" ? answer.resolve(message) : deliver(message, calls)),
    onEnd(reason: string): void {
      answer.resolve(unexpected(`The bridge closed before the host answered: ${reason}`));
      calls.rejectAll(reason);
      closed.resolve(reason);
    },
  });
  const calls: Calls = new Calls(channel);

  const manifest = await greet(channel, answer.promise, connectTimeout);
  if (manifest instanceof Error) {
    channel.end(manifest.message);
    throw manifest;
  }
  await channel.watchPeer(manifest.lock);
  publishModules(manifest, channel, calls, timeout);
  publishViewManagers(manifest.viewManagersNames, channel);
  Platform.OS = manifest.platform ?? "web";
  return { close: () => channel.close("the client closed it."), closed: closed.promise };
}
