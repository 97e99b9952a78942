// The calls of one connection that wait for an answer.
import type { Channel } from "../bridge/channel.ts";
import { bridgeError, unexpected } from "../bridge/errors.ts";
import type { CallMessage, MethodInfo } from "../bridge/protocol.ts";

interface PendingCall {
  label: string;
  resolve(value: unknown): void;
  reject(error: Error): void;
  timer: ReturnType<typeof setTimeout> | undefined;
}

// Shared by all connections, so that a late answer on a reused port matches no newer call.
let lastId = 0;

export class Calls {
  readonly #channel: Channel;
  readonly #pending = new Map<CallMessage["id"], PendingCall>();

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  start(module: string, method: MethodInfo, args: unknown[], timeout: number): Promise<unknown> {
    const id = ++lastId;
    const label = `${module}.${method.name}`;
    const giveUp = (): void =>
      this.take(id)?.reject(bridgeError("E_TIMEOUT", `${label} did not answer within ${timeout} ms.`));
    return new Promise((resolve, reject) => {
      const timer = timeout === Infinity ? undefined : setTimeout(giveUp, timeout);
      this.#pending.set(id, { label, resolve, reject, timer });
      try {
        this.#channel.send({ type: "call", id, module, method: method.key, args });
      } catch (error) {
        this.take(id)?.reject(error as Error);
      }
    });
  }

  /** Removes a call, for the caller to settle. */
  take(id: CallMessage["id"]): PendingCall | undefined {
    const call = this.#pending.get(id);
    this.#pending.delete(id);
    clearTimeout(call?.timer);
    return call;
  }

  rejectAll(reason: string): void {
    for (const [id, { label }] of this.#pending) {
      this.take(id)?.reject(unexpected(`The bridge closed during ${label}: ${reason}`));
    }
  }
}
