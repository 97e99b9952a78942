// The Logger class: its methods for each level, and the global transports.
import type { BaseTransport, Registration } from "./base-transport.ts";
import { ConsoleTransport } from "./console-transport.ts";
import { type Level, Levels, LOG, levelNumber } from "./levels.ts";
import { queue } from "./queue.ts";
import { Router, type Transports } from "./router.ts";

type TransportClass = new () => BaseTransport;

function registeredName(transport: BaseTransport | TransportClass): string {
  const kind = (typeof transport === "function" ? transport : transport?.constructor) as
    | { __register?: Registration | (() => Registration) }
    | undefined;
  const found = typeof kind?.__register === "function" ? kind.__register() : kind?.__register;
  if (found?.type === "transport" && typeof found.name === "string" && found.name) return found.name;
  throw new TypeError(
    'A global transport\'s class needs a static "__register" of { type: "transport", name }.',
  );
}

function childrenOf(transports: Transports): Transports {
  const children = Object.entries(transports).map(([name, parent]) => [
    name,
    parent.createChild?.() ?? Object.create(parent),
  ]);
  return Object.fromEntries(children);
}

const globalRouter = new Router("GLOBAL", { console: new ConsoleTransport() });

/**
 * Writes nothing until a transport has a level: `Logger.transports.console.level = "INFO"`.
 * Each method takes values as `console` does, and resolves once the queue is empty and everything is written.
 */
export class Logger {
  /** Add a key to name another level. */
  static readonly Levels = Levels;

  static trace(...message: unknown[]): Promise<void> {
    return globalRouter.offer(0, ...message);
  }

  static debug(...message: unknown[]): Promise<void> {
    return globalRouter.offer(1, ...message);
  }

  static info(...message: unknown[]): Promise<void> {
    return globalRouter.offer(2, ...message);
  }

  static warn(...message: unknown[]): Promise<void> {
    return globalRouter.offer(3, ...message);
  }

  static error(...message: unknown[]): Promise<void> {
    return globalRouter.offer(4, ...message);
  }

  /** Passes every transport that has a level. */
  static log(...message: unknown[]): Promise<void> {
    return globalRouter.send(LOG, ...message);
  }

  static logMessage(level: Level, ...message: unknown[]): Promise<void> {
    return globalRouter.send(levelNumber(level), ...message);
  }

  /** Resolves once everything that any logger has queued is written. */
  static flush(): Promise<void> {
    return queue.drained;
  }

  static get transports(): Transports {
    return globalRouter.transports;
  }

  /** How many messages may wait. While that many do, new ones are dropped. */
  static get queueLimit(): number {
    return queue.limit;
  }
  static set queueLimit(limit: number) {
    if (!Number.isInteger(limit) || limit < 1) {
      throw new RangeError(`"queueLimit" must be a whole number above 0, not ${String(limit)}.`);
    }
    queue.limit = limit;
  }

  /** How many messages a full queue has dropped so far. */
  static get dropped(): number {
    return queue.dropped;
  }

  /** Adds a global transport, under its registered name, for loggers made afterwards. */
  static use(transport: BaseTransport | TransportClass): void {
    const name = registeredName(transport);
    globalRouter.transports[name] = typeof transport === "function" ? new transport() : transport;
  }

  readonly source: string;
  readonly #router: Router;

  constructor(source: string) {
    if (typeof source !== "string") throw new TypeError('"source" must be a string that names the logger.');
    this.source = source;
    this.#router = new Router(source, childrenOf(globalRouter.transports));
    // Each method is bound, so that it works when detached, also where a subclass overrides it.
    this.trace = this.trace.bind(this);
    this.debug = this.debug.bind(this);
    this.info = this.info.bind(this);
    this.warn = this.warn.bind(this);
    this.error = this.error.bind(this);
    this.log = this.log.bind(this);
    this.logMessage = this.logMessage.bind(this);
  }

  get transports(): Transports {
    return this.#router.transports;
  }

  trace(...message: unknown[]): Promise<void> {
    return this.#router.offer(0, ...message);
  }

  debug(...message: unknown[]): Promise<void> {
    return this.#router.offer(1, ...message);
  }

  info(...message: unknown[]): Promise<void> {
    return this.#router.offer(2, ...message);
  }

  warn(...message: unknown[]): Promise<void> {
    return this.#router.offer(3, ...message);
  }

  error(...message: unknown[]): Promise<void> {
    return this.#router.offer(4, ...message);
  }

  /** Passes every transport that has a level. */
  log(...message: unknown[]): Promise<void> {
    return this.#router.send(LOG, ...message);
  }

  logMessage(level: Level, ...message: unknown[]): Promise<void> {
    return this.#router.send(levelNumber(level), ...message);
  }

  /** Resolves once everything that any logger has queued is written. */
  flush(): Promise<void> {
    return queue.drained;
  }
}
