// How a command ends.

export const EXIT = { done: 0, failed: 1, wrongUsage: 2 } as const;

/** The command was understood, and could not be carried out. The message says why. */
export class Failure extends Error {}

/** Even an empty write fails on a full disk, so none is made unless output is waiting. */
const flushed = (stream: NodeJS.WriteStream): Promise<unknown> =>
  new Promise((resolve) => (stream.writableLength > 0 ? stream.write("", resolve) : setImmediate(resolve)));

/** Waits for output that a slow reader has yet to take. */
export const flushOutput = (): Promise<unknown> =>
  Promise.all([flushed(process.stdout), flushed(process.stderr)]);

/** A reader that has seen enough, as `head` has, is no failure: the command ends as it would have. */
export function tolerateClosedPipes(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", ({ code }: NodeJS.ErrnoException) => {
    if (code === "EPIPE") return;
    process.stderr.write(`The output could not be written (${code}).\n`);
    process.exit(EXIT.failed);
  });
}
