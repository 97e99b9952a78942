// One end of the bridge: well-formed messages over any kind of port, and one notice when it ends.
import { describeFailure, unexpected } from "./errors.ts";
import { holdLock, watchLock } from "./liveness.ts";
import { isMessage, type Message } from "./protocol.ts";

/** A `MessagePort`, a Web Worker or its `self`, or a Node `Worker` or its `parentPort`. */
export interface Port {
  postMessage(message: unknown): void;
  addEventListener?(type: string, listener: (event: Event) => void): void;
  removeEventListener?(type: string, listener: (event: Event) => void): void;
  on?(type: string, listener: (value: unknown) => void): unknown;
  off?(type: string, listener: (value: unknown) => void): unknown;
  onmessage?: unknown;
  start?(): void;
}

interface Handlers {
  onMessage(message: Message): void;
  onEnd(reason: string): void;
}

export function checkPort(port: Port): void {
  if (typeof port?.postMessage !== "function" || !(port.on || port.addEventListener || "onmessage" in port)) {
    throw new TypeError('"port" must be shaped like a MessagePort: postMessage, and a way to listen.');
  }
}

export class Channel {
  /** The name of this side's Web Lock, for the other side to watch. */
  readonly lock: Promise<string | undefined>;
  readonly #port: Port;
  readonly #handlers: Handlers;
  readonly #open = new AbortController();
  #heardFromPeer = false;
  #peerWatch: Promise<void> | undefined;

  constructor(port: Port, handlers: Handlers) {
    this.#port = port;
    this.#handlers = handlers;
    // Node's ports say when they end, and need no lock.
    this.lock = port.on ? Promise.resolve(undefined) : holdLock(this.#open.signal);
    if (port.on) this.#listenToEmitter();
    else if (port.addEventListener) this.#listenToEventTarget();
    else this.#listenByProperty();
    port.start?.();
  }

  get isOpen(): boolean {
    return !this.#open.signal.aborted;
  }

  /** Throws `E_UNEXPECTED_ERROR` if the bridge is closed or the message cannot be cloned. */
  send(message: Message): void {
    if (!this.isOpen) throw unexpected(`The bridge is closed: ${this.#open.signal.reason}`);
    try {
      this.#port.postMessage(message);
    } catch (error) {
      throw unexpected(`A value cannot cross the bridge: ${describeFailure(error).message}`);
    }
  }

  /** For a message that nobody waits for, which a closed bridge may drop. */
  notify(message: Message): void {
    if (this.isOpen) this.send(message);
  }

  async watchPeer(lock: string | undefined): Promise<void> {
    if (lock) this.#peerWatch ??= watchLock(lock, this.#open.signal, () => this.end("the other side ended."));
    await this.#peerWatch;
  }

  /** Tells the other side and stops listening. The port stays open: it is its owner's. */
  close(reason: string): void {
    try {
      this.notify({ type: "close", reason });
    } catch {
      // A port that cannot send has no other side left to tell.
    }
    this.end(reason);
  }

  /** Stops listening without a word, which would wait in the port for whoever uses it next. */
  end(reason: string): void {
    if (!this.isOpen) return;
    this.#open.abort(reason);
    this.#handlers.onEnd(reason);
  }

  #receive(data: unknown): void {
    if (!this.isOpen || !isMessage(data)) return;
    this.#heardFromPeer = true;
    if (data.type === "close") this.end(data.reason);
    else this.#handlers.onMessage(data);
  }

  #atEnd(cleanUp: () => void): void {
    this.#open.signal.addEventListener("abort", cleanUp);
  }

  #listenToEmitter(): void {
    let crash = "";
    const listeners: Record<string, (value: unknown) => void> = {
      message: (data) => this.#receive(data),
      close: () => this.end("its port was closed."),
      // Messages sent before a crash can come after its `error`, but never after its `exit`.
      error: (error) => {
        crash = ` ${describeFailure(error).message}`;
        console.error("expo-core: the worker crashed:", error);
      },
      exit: (code) => this.end(`the worker exited with code ${code}.${crash}`),
    };
    for (const [type, listener] of Object.entries(listeners)) {
      this.#port.on?.(type, listener);
      this.#atEnd(() => this.#port.off?.(type, listener));
    }
  }

  #listenToEventTarget(): void {
    const listeners: Record<string, (event: Event) => void> = {
      message: (event) => this.#receive((event as MessageEvent).data),
      close: () => this.end("its port was closed."),
      // A Web Worker outlives an uncaught error, unless its script never got as far as the bridge.
      error: (event) => {
        if (this.#heardFromPeer || event.target === globalThis.self) return;
        this.end(
          `the worker did not start. ${(event as ErrorEvent).message ?? "Its script could not be loaded."}`,
        );
      },
    };
    for (const [type, listener] of Object.entries(listeners)) {
      this.#port.addEventListener?.(type, listener);
      this.#atEnd(() => this.#port.removeEventListener?.(type, listener));
    }
  }

  #listenByProperty(): void {
    this.#port.onmessage = (event: MessageEvent): void => this.#receive(event.data);
    this.#atEnd(() => {
      this.#port.onmessage = null;
    });
  }
}
