// The bookkeeping of TreeSHAP: the distinct features on the way from the root to a node, with the
// weight of each size of subset of them. Lundberg, Erion and Lee describe it in "Consistent
// Individualized Feature Attribution for Tree Ensembles".

export class ShapPath {
  /** The number of features. They are numbered from 0; subset sizes run from 0 to this. */
  length = 0;
  readonly inputs: Int32Array;
  /** The share of training rows that come this way when the feature is unknown. */
  readonly shares: Float64Array;
  /** 1 if the row's own value comes this way, else 0. */
  readonly follows: Uint8Array;
  readonly #weights: Float64Array;

  constructor(capacity: number) {
    this.inputs = new Int32Array(capacity);
    this.shares = new Float64Array(capacity);
    this.follows = new Uint8Array(capacity);
    this.#weights = new Float64Array(capacity + 1);
    this.#weights[0] = 1;
  }

  copyFrom(other: ShapPath): void {
    this.length = other.length;
    for (let at = 0; at < other.length; at++) this.#copyFeature(other, at, at);
    for (let size = 0; size <= other.length; size++) this.#weights[size] = other.#weights[size] as number;
  }

  /** Returns −1 if the input is not on the path. */
  indexOf(input: number): number {
    let at = this.length - 1;
    while (at >= 0 && this.inputs[at] !== input) at--;
    return at;
  }

  extend(input: number, share: number, follows: number): void {
    const weights = this.#weights;
    this.inputs[this.length] = input;
    this.shares[this.length] = share;
    this.follows[this.length] = follows;
    const length = ++this.length;
    weights[length] = 0;
    for (let size = length - 1; size >= 0; size--) {
      const weight = (weights[size] as number) / (length + 1);
      weights[size + 1] = (weights[size + 1] as number) + follows * weight * (size + 1);
      weights[size] = share * weight * (length - size);
    }
  }

  /** Undoes the `extend` that added the feature at `index`. */
  remove(index: number): void {
    this.totalWithout(index, true);
    this.length--;
    for (let at = index; at < this.length; at++) this.#copyFeature(this, at + 1, at);
  }

  /** The sum of the weights as they would be without the feature at `index`. With `keep`, they become so. */
  totalWithout(index: number, keep = false): number {
    const { length } = this;
    const weights = this.#weights;
    const share = this.shares[index] as number;
    const follows = this.follows[index] === 1;
    let carried = weights[length] as number;
    let total = 0;
    for (let size = length - 1; size >= 0; size--) {
      const old = weights[size] as number;
      const fading = (share * (length - size)) / (length + 1);
      const weight = follows ? (carried * (length + 1)) / (size + 1) : old / fading;
      carried = old - weight * fading;
      total += weight;
      if (keep) weights[size] = weight;
    }
    return total;
  }

  #copyFeature(source: ShapPath, from: number, to: number): void {
    this.inputs[to] = source.inputs[from] as number;
    this.shares[to] = source.shares[from] as number;
    this.follows[to] = source.follows[from] as number;
  }
}
