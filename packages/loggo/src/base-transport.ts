// What every transport shares: its level, its format, and children that follow them.
import { type Format, fieldsOf, formatLine } from "./format.ts";
import { type Level, levelNumber } from "./levels.ts";
import { applyPlaceholders, joinValues } from "./message-text.ts";
import { queue } from "./queue.ts";

export interface TransportOptions {
  /** Default `false`: nothing is written until a level is set. */
  level?: Level | false;
  format?: Format;
}

/** The static `__register` of a transport that `Logger.use` can add. */
export interface Registration {
  type: string;
  name: string;
}

/** Counts changes to any level or list of transports, so that a logger knows when its shortcut is stale. */
export const settings = { revision: 0 };

/** A setting is an own property: children inherit it live, and `delete` uncovers the parent's again. */
function defineSetting(transport: object, name: string, value: unknown, set: (value: never) => void): void {
  Object.defineProperty(transport, name, { get: () => value, set, enumerable: true, configurable: true });
}

function assignLevel(this: object, level: Level | false): void {
  defineSetting(this, "level", level === false ? level : levelNumber(level), assignLevel);
  settings.revision++;
}

function assignFormat(this: object, format: Format): void {
  if (typeof format !== "string" && typeof format !== "function") {
    throw new TypeError('"format" must be a template string or a function.');
  }
  defineSetting(this, "format", format, assignFormat);
}

export function checkOptionNames(options: object, known: string[]): void {
  if (typeof options !== "object" || options === null) throw new TypeError('"options" must be an object.');
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown) throw new TypeError(`Unknown option "${unknown}". Choose from ${known.join(", ")}.`);
}

/** Extend it and implement `log`. */
export class BaseTransport {
  constructor(options: TransportOptions = {}) {
    // A subclass without a constructor passes on options of its own, so other keys are not refused here.
    if (options.level !== undefined) this.level = options.level;
    if (options.format !== undefined) this.format = options.format;
  }

  /** The lowest level that is written, or `false` for none. Set by name or number, read as a number. */
  get level(): number | false {
    return false;
  }
  set level(level: Level | false) {
    assignLevel.call(this, level);
  }

  get format(): Format {
    return "[{level}][{source}]{text}";
  }
  set format(format: Format) {
    assignFormat.call(this, format);
  }

  /** Writes one message. A promise is awaited before the next. */
  log(_level: number, _source: string, ..._message: unknown[]): Promise<void> | void {
    return Promise.reject(
      new Error(`${this.constructor.name} must implement log(level, source, ...message).`),
    );
  }

  /** Asked before each message is written; `false` skips it. */
  canLog(): boolean | Promise<boolean> {
    return true;
  }

  /** For a transport that batches: called, and awaited, each time the queue runs empty. */
  flush(): Promise<void> | void {}

  formatMessage(level: number, source: string, ...message: unknown[]): string {
    const text = joinValues(applyPlaceholders(message));
    return formatLine(this.format, fieldsOf(level, source, text, queue.callTime()));
  }

  /** A transport that inherits from this one, and so follows each setting until it gets its own. */
  createChild(): this {
    adoptFields(this);
    return Object.create(this);
  }
}

/** A class field such as `level = "INFO"` bypasses the setter. This sends it through after all. */
export function adoptFields(transport: object): void {
  const field = Object.getOwnPropertyDescriptor(transport, "level");
  if (transport instanceof BaseTransport && field?.writable)
    assignLevel.call(transport, field.value ?? false);
}

/**
 * A level below which the transport writes nothing until the revision changes. It covers the parents too,
 * because `delete child.level` cannot be observed.
 */
export function lowestPossibleLevel(transport: object | null): number {
  if (transport === BaseTransport.prototype) return Infinity;
  if (transport === null) return -Infinity;
  const setting = Object.getOwnPropertyDescriptor(transport, "level");
  if (setting && setting.set !== assignLevel) return -Infinity;
  const own: number | false = setting?.get?.() ?? false;
  return Math.min(own === false ? Infinity : own, lowestPossibleLevel(Object.getPrototypeOf(transport)));
}
