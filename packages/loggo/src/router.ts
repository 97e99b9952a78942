// Holds one logger's transports, and picks those that take a message.
import { adoptFields, type BaseTransport, lowestPossibleLevel, settings } from "./base-transport.ts";
import { LOG, levelNumber } from "./levels.ts";
import { queue } from "./queue.ts";

/** Transports by name. Assign a key to add one, and delete it to remove one. */
export type Transports = { console: BaseTransport } & Record<string, BaseTransport>;

/** Lets the loggers notice each assignment and deletion. */
const watchChanges: ProxyHandler<Transports> = {
  defineProperty(transports, name, descriptor): boolean {
    if (typeof descriptor.value?.log !== "function") {
      throw new TypeError(`The transport "${String(name)}" must be an instance with a log method.`);
    }
    adoptFields(descriptor.value);
    settings.revision++;
    return Reflect.defineProperty(transports, name, descriptor);
  },
  deleteProperty(transports, name): boolean {
    settings.revision++;
    return Reflect.deleteProperty(transports, name);
  },
};

function takes({ level: threshold }: BaseTransport, level: number): boolean {
  if (threshold === false || threshold === undefined) return false;
  return level === LOG || level >= levelNumber(threshold);
}

export class Router {
  readonly transports: Transports;
  readonly #source: string;
  #list: BaseTransport[] = [];
  #revision = -1;
  #lowestLevel = 0;

  constructor(source: string, transports: Transports) {
    this.#source = source;
    this.transports = new Proxy(transports, watchChanges);
  }

  /** Like `send`, with a shortcut for a disabled level. Spreading lets the engine leave out the array there. */
  offer(level: number, ...message: unknown[]): Promise<void> {
    if (level < this.#lowestLevel && this.#revision === settings.revision) return queue.drained;
    return this.send(level, ...message);
  }

  send(level: number, ...message: unknown[]): Promise<void> {
    if (this.#revision !== settings.revision) this.#refresh();
    const writers = this.#list.filter((transport) => takes(transport, level));
    if (writers.length === 0) return queue.drained;
    return queue.add({ time: Date.now(), level, source: this.#source, message, writers, next: undefined });
  }

  #refresh(): void {
    this.#list = Object.values(this.transports);
    this.#lowestLevel = Math.min(...this.#list.map(lowestPossibleLevel));
    this.#revision = settings.revision;
  }
}
