// Counts requests in a sliding window of real time.
export interface Rate {
  requests: number;
  perMs: number;
}

export class RateWindow {
  readonly rate: Rate;
  #admitted: number[] = [];

  constructor(rate: Rate) {
    this.rate = rate;
  }

  get remaining(): number {
    const since = performance.now() - this.rate.perMs;
    this.#admitted = this.#admitted.filter((at) => at > since);
    return this.rate.requests - this.#admitted.length;
  }

  get resetsInMs(): number {
    const now = performance.now();
    return (this.#admitted[0] ?? now) + this.rate.perMs - now;
  }

  admit(): boolean {
    if (this.remaining <= 0) return false;
    this.#admitted.push(performance.now());
    return true;
  }
}
