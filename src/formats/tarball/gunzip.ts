// Inflates a gzip stream as it arrives.
import { createGunzip, gunzipSync } from "node:zlib";

// A few milliseconds of work at most.
const AT_ONCE = { packedBytes: 100_000, unpackedBytes: 1_000_000 };

export interface Sink {
  write(chunk: Buffer): void | Promise<void>;
  end(): void | Promise<void>;
}

/** Makes the error for damaged data. */
type Corrupt = (cause: unknown) => Error;

/** Inflates in the thread pool, in small pieces, so that a large tarball does not stall pages. */
function streamInto(sink: Sink, signal: AbortSignal, corrupt: Corrupt): Sink {
  const gunzip = createGunzip({ chunkSize: 128 * 1024 });
  signal.addEventListener("abort", () => gunzip.destroy());
  let failure: unknown;
  let wake = (): void => {};
  const fail = (error: unknown): void => {
    failure ??= error;
    gunzip.destroy();
  };
  gunzip.on("error", (error) => fail(corrupt(error)));
  gunzip.on("close", () => wake());
  gunzip.on("data", (chunk: Buffer) => {
    try {
      if (!failure) sink.write(chunk);
    } catch (error) {
      fail(error);
    }
  });

  async function step(start: (done: () => void) => void): Promise<void> {
    if (!gunzip.destroyed && !gunzip.readableEnded) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        start(resolve);
      });
    }
    if (failure) throw failure;
  }

  return {
    write: (chunk) => step((done) => gunzip.write(chunk, () => done())),
    async end(): Promise<void> {
      await step(() => gunzip.end());
      await sink.end();
    },
  };
}

/** `null` when it is too large or damaged, which the stream then deals with. */
function inflateAtOnce(bytes: Buffer): Buffer | null {
  try {
    return gunzipSync(bytes, { maxOutputLength: AT_ONCE.unpackedBytes });
  } catch {
    return null;
  }
}

/** A small input is inflated in one go, as each trip to the thread pool waits behind a page's other replies. */
export function gunzipInto(sink: Sink, signal: AbortSignal, corrupt: Corrupt): Sink {
  const held: Buffer[] = [];
  let heldBytes = 0;
  let stream: Sink | undefined;

  async function startStream(): Promise<Sink> {
    stream = streamInto(sink, signal, corrupt);
    await stream.write(Buffer.concat(held.splice(0)));
    return stream;
  }

  return {
    async write(chunk): Promise<void> {
      if (stream) return stream.write(chunk);
      held.push(chunk);
      heldBytes += chunk.length;
      if (heldBytes > AT_ONCE.packedBytes) await startStream();
    },
    async end(): Promise<void> {
      const whole = stream ? null : inflateAtOnce(Buffer.concat(held));
      if (!whole) return (stream ?? (await startStream())).end();
      await sink.write(whole);
      await sink.end();
    },
  };
}
