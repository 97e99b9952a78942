// Parses Universal Binary JSON, the default format of `save_model` from XGBoost 2.1.
import { describe } from "../model/expect.ts";

const MAX_NESTING = 64;

interface NumberType {
  size: number;
  read(view: DataView, at: number): number;
}

const NUMBERS = new Map<string, NumberType>([
  ["i", { size: 1, read: (view, at) => view.getInt8(at) }],
  ["U", { size: 1, read: (view, at) => view.getUint8(at) }],
  ["I", { size: 2, read: (view, at) => view.getInt16(at) }],
  ["l", { size: 4, read: (view, at) => view.getInt32(at) }],
  ["L", { size: 8, read: (view, at) => Number(view.getBigInt64(at)) }],
  ["d", { size: 4, read: (view, at) => view.getFloat32(at) }],
  ["D", { size: 8, read: (view, at) => view.getFloat64(at) }],
]);

const CONSTANTS = new Map([
  ["Z", null],
  ["T", true],
  ["F", false],
]);

/** In UBJSON the opening brace is followed by a marker; in JSON, by a quote or white space. */
export function isUbjson(bytes: Uint8Array): boolean {
  return /^\{[iUIlL#$]/.test(String.fromCharCode(...bytes.subarray(0, 2)));
}

export function parseUbjson(bytes: Uint8Array): unknown {
  return new UbjsonReader(bytes).document();
}

class UbjsonReader {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  document(): unknown {
    const value = this.#value(this.#marker(), 0);
    if (this.#at < this.#bytes.length) this.#fail("more data follows the end");
    return value;
  }

  #value(marker: string, nesting: number): unknown {
    const number = NUMBERS.get(marker);
    if (number) return number.read(this.#view, this.#take(number.size));
    if (CONSTANTS.has(marker)) return CONSTANTS.get(marker);
    if (marker === "C") return this.#marker();
    if (marker === "S") return this.#string();
    if (marker === "[") return this.#items("]", nesting, (next) => next());
    // `fromEntries` defines keys, so one named `__proto__` stays a key.
    if (marker === "{")
      return Object.fromEntries(this.#items("}", nesting, (next) => [this.#string(), next()]));
    return this.#fail(`unknown marker ${describe(marker)}`, this.#at - 1);
  }

  /** Reads a container that is closed, counted (`#`), or typed and counted (`$` and `#`). */
  #items<T>(closer: string, nesting: number, readItem: (next: () => unknown) => T): T[] {
    if (nesting >= MAX_NESTING) this.#fail(`nested more than ${MAX_NESTING} deep`);
    const type = this.#skip("$") ? this.#marker() : undefined;
    // Such items take no bytes, so a short file could ask for any amount of memory.
    if (type !== undefined && CONSTANTS.has(type)) this.#fail(`a container of type ${type} is not supported`);
    const count = this.#skip("#") ? this.#length() : undefined;
    if (type !== undefined && count === undefined) this.#fail("a typed container lacks its count");

    const next = (): unknown => this.#value(type ?? this.#marker(), nesting + 1);
    const items: T[] = [];
    while (count === undefined ? !this.#skip(closer) : items.length < count) items.push(readItem(next));
    return items;
  }

  #string(): string {
    const start = this.#take(this.#length());
    return this.#decoder.decode(this.#bytes.subarray(start, this.#at));
  }

  #length(): number {
    const start = this.#at;
    const type = NUMBERS.get(this.#marker());
    const length = type ? type.read(this.#view, this.#take(type.size)) : Number.NaN;
    if (!Number.isInteger(length) || length < 0) this.#fail("expected a length", start);
    if (length > this.#bytes.length - this.#at)
      this.#fail(`the data ends before a length of ${length}`, start);
    return length;
  }

  #marker(): string {
    return String.fromCharCode(this.#view.getUint8(this.#take(1)));
  }

  #skip(marker: string): boolean {
    const found = this.#bytes[this.#at] === marker.charCodeAt(0);
    if (found) this.#at++;
    return found;
  }

  /** Moves past `size` bytes, and returns where they start. */
  #take(size: number): number {
    const start = this.#at;
    if (start + size > this.#bytes.length) this.#fail("the data ends early");
    this.#at += size;
    return start;
  }

  #fail(problem: string, at = this.#at): never {
    throw new Error(`Not valid UBJSON at byte ${at}: ${problem}.`);
  }
}
