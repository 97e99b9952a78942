// The categories that go right at a split.

/** Codes below this are looked up in a table, which is quicker than a Set but grows with the code. */
const TABLE_LIMIT = 1024;

export class CategorySet {
  readonly #table: Uint8Array;
  readonly #large?: Set<number>;

  constructor(codes: number[]) {
    const small = codes.filter((code) => code < TABLE_LIMIT);
    this.#table = new Uint8Array(small.reduce((size, code) => Math.max(size, code + 1), 0));
    for (const code of small) this.#table[code] = 1;
    if (small.length < codes.length) this.#large = new Set(codes);
  }

  /** A fraction is truncated, and a negative value is never a member. */
  has(value: number): boolean {
    if (value >= 0 && value < this.#table.length) return this.#table[value | 0] === 1;
    return value >= TABLE_LIMIT && this.#large?.has(Math.trunc(value)) === true;
  }
}
