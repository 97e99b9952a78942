// The one queue of all loggers. It runs during the call for as long as no transport makes it wait.

/** What the queue needs of a transport. */
export interface Writer {
  log(level: number, source: string, ...message: unknown[]): unknown;
  canLog?(): unknown;
  flush?(): unknown;
}

export interface Entry {
  time: number;
  level: number;
  source: string;
  message: unknown[];
  writers: Writer[];
  next: Entry | undefined;
}

/** A transport returns this to say that it has finished already, and the queue goes on without a pause. */
export const DONE: Promise<void> = Promise.resolve();

const isPending = (result: unknown): result is PromiseLike<unknown> =>
  result !== DONE && typeof (result as PromiseLike<unknown> | undefined)?.then === "function";

let reporting = false;

function report(...values: unknown[]): void {
  reporting = true;
  try {
    console.error(...values);
  } catch {
    // With the console broken too there is nowhere left to report to, and the queue must go on.
  }
  reporting = false;
}

function write(writer: Writer, { level, source, message }: Entry): unknown {
  const allowed = writer.canLog?.();
  if (!isPending(allowed)) return allowed === false ? DONE : writer.log(level, source, ...message);
  return allowed.then((answer) => answer !== false && writer.log(level, source, ...message));
}

const flush = (writer: Writer): unknown => writer.flush?.();

/** Starts a step on every writer at once. Returns a promise only if one of them is still at work. */
function runOnEach<Input>(
  writers: Iterable<Writer>,
  step: (writer: Writer, input: Input) => unknown,
  input: Input,
): Promise<unknown> | undefined {
  let waits: Promise<unknown>[] | undefined;
  for (const writer of writers) {
    try {
      const result = step(writer, input);
      if (!isPending(result)) continue;
      waits ??= [];
      waits.push(Promise.resolve(result).catch((error) => reportFailure(writer, error)));
    } catch (error) {
      reportFailure(writer, error);
    }
  }
  return waits && Promise.all(waits);
}

function reportFailure(writer: Writer, error: unknown): void {
  report(`loggo: the transport ${writer.constructor?.name} failed:`, error);
}

class Queue {
  limit = 100_000;
  dropped = 0;
  /** Resolves when the queue is empty and the transports have flushed. */
  drained: Promise<void> = DONE;

  #resolveDrained: (() => void) | undefined;
  #first: Entry | undefined;
  #last: Entry | undefined;
  #current: Entry | undefined;
  #waiting = 0;
  #busy = false;
  #finishPlanned = false;
  #droppedInRun = 0;
  #unflushed = new Set<Writer>();

  /** The time of the call whose message is being written. One is written at a time, so it holds across awaits. */
  callTime(): number {
    return this.#current?.time ?? Date.now();
  }

  add(entry: Entry): Promise<void> {
    // Where `console.error` is itself a logger, queueing the report of a failure would fail again without end.
    if (reporting) return this.drained;
    if (this.#waiting >= this.limit) return this.#drop();
    if (this.#last) this.#last.next = entry;
    else this.#first = entry;
    this.#last = entry;
    this.#waiting++;
    if (!this.#resolveDrained) {
      this.drained = new Promise((resolve) => {
        this.#resolveDrained = resolve;
      });
    }
    if (!this.#busy) this.#run();
    return this.drained;
  }

  #drop(): Promise<void> {
    this.dropped++;
    if (this.#droppedInRun++ === 0) {
      report(`loggo: the queue is full (Logger.queueLimit is ${this.limit}), so new messages are dropped.`);
    }
    return this.drained;
  }

  readonly #run = (): void => {
    this.#busy = true;
    for (let entry = this.#take(); entry; entry = this.#take()) {
      for (const writer of entry.writers) this.#unflushed.add(writer);
      const wait = runOnEach(entry.writers, write, entry);
      if (wait) return void wait.then(this.#run);
    }
    this.#busy = false;
    if (this.#finishPlanned) return;
    // Later, so that a burst of calls shares one flush.
    this.#finishPlanned = true;
    DONE.then(this.#finish);
  };

  #take(): Entry | undefined {
    const entry = this.#first;
    this.#current = entry;
    if (!entry) return undefined;
    this.#first = entry.next;
    if (!entry.next) this.#last = undefined;
    this.#waiting--;
    return entry;
  }

  readonly #finish = (): void => {
    this.#finishPlanned = false;
    if (this.#busy) return;
    const writers = this.#unflushed;
    this.#unflushed = new Set();
    this.#busy = true;
    const wait = runOnEach(writers, flush, undefined);
    if (wait) wait.then(this.#run);
    else if (this.#first) this.#run();
    else this.#becomeIdle();
  };

  #becomeIdle(): void {
    const dropped = this.#droppedInRun;
    this.#resolveDrained?.();
    this.#resolveDrained = undefined;
    this.#droppedInRun = 0;
    this.#busy = false;
    if (dropped > 0) report(`loggo: the queue has caught up. Messages dropped: ${dropped}.`);
  }
}

export const queue = new Queue();
