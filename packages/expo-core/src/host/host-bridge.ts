// Answers one client: its greeting, its calls, its observers and its views.
import { Channel, type Port } from "../bridge/channel.ts";
import { bridgeError, describeFailure, reportFailureOf, wrongArgumentCount } from "../bridge/errors.ts";
import type { CallMessage, Message, PlatformName } from "../bridge/protocol.ts";
import { exportedMethodsOf } from "./exported-methods.ts";
import { LiveViews } from "./live-views.ts";
import { manifestOf } from "./manifest.ts";
import type { ModuleRegistry } from "./module-registry.ts";
import type { ExportedModule } from "./modules.ts";
import type { EventSink } from "./services.ts";

export class HostBridge implements EventSink {
  readonly channel: Channel;
  readonly #registry: ModuleRegistry;
  readonly #platform: PlatformName;
  readonly #views: LiveViews;
  readonly #observed = new Map<string, ExportedModule>();

  constructor(registry: ModuleRegistry, port: Port, platform: PlatformName, onEnd: (reason: string) => void) {
    this.#registry = registry;
    this.#platform = platform;
    this.#views = new LiveViews(registry);
    this.channel = new Channel(port, {
      onMessage: (message) => this.#handle(message),
      onEnd: (reason) => {
        for (const name of this.#observed.keys()) this.#observe(name, false);
        this.#views.dropAll();
        onEnd(reason);
      },
    });
  }

  sendEvent(name: string, body: unknown, view?: number | object): void {
    if (view === undefined) {
      this.channel.notify({ type: "event", name, body });
      return;
    }
    const viewId = this.#views.recipientOf(view, name);
    if (viewId !== undefined) this.channel.notify({ type: "event", name, body, viewId });
  }

  #handle(message: Message): void {
    if (message.type === "hello") this.#greet(message.lock);
    else if (message.type === "call") reportFailureOf("answering a call", () => this.#answer(message));
    else if (message.type === "observe") this.#observe(message.module, message.active);
    else if (message.type === "view") this.#views.apply(message);
  }

  async #greet(clientLock: string | undefined): Promise<void> {
    try {
      const [lock] = await Promise.all([this.channel.lock, this.channel.watchPeer(clientLock)]);
      this.channel.notify({ ...manifestOf(this.#registry, this.#platform), lock });
    } catch (error) {
      this.channel.close(describeFailure(error).message);
    }
  }

  async #answer(call: CallMessage): Promise<void> {
    try {
      this.channel.notify({ type: "result", id: call.id, value: await this.#invoke(call) });
    } catch (error) {
      this.channel.notify({ type: "error", id: call.id, ...describeFailure(error) });
    }
  }

  #invoke({ module: name, method, args }: CallMessage): unknown {
    const module = this.#registry.getExportedModule(name);
    const count = module ? exportedMethodsOf(module).get(String(method)) : undefined;
    if (!module || count === undefined)
      throw bridgeError("E_UNDEFINED_METHOD", `${name}.${method} is not exported.`);
    if (args.length !== count) throw wrongArgumentCount(`${name}.${method}`, count, args.length);
    return Reflect.apply(Reflect.get(module, method), module, args);
  }

  #observe(name: string, active: boolean): void {
    const module = this.#observed.get(name) ?? this.#registry.getExportedModule(name);
    if (!module || active === this.#observed.has(name)) return;
    if (active) this.#observed.set(name, module);
    else this.#observed.delete(name);
    const hook = active ? "startObserving" : "stopObserving";
    reportFailureOf(`${hook} of ${name}`, () => module[hook]?.());
  }
}
