import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

// Under `npm start` one Ctrl-C arrives twice: from the terminal, and passed on by npm.
const ECHO_MS = 1000;

/** Resolves on the first SIGINT or SIGTERM. A later one ends the process at once. */
export function stopSignal(): Promise<NodeJS.Signals> {
  let firstAt: number | undefined;
  return new Promise((resolve) => {
    for (const signal of SIGNALS) {
      process.on(signal, () => {
        firstAt ??= performance.now();
        if (performance.now() - firstAt > ECHO_MS) process.exit(128 + constants.signals[signal]);
        resolve(signal);
      });
    }
  });
}

/** Runs `cleanUp`, and then lets the signal end the process as it would have. */
export function beforeInterrupt(cleanUp: () => void): void {
  for (const signal of [...SIGNALS, "SIGHUP"]) {
    process.once(signal, () => {
      cleanUp();
      process.kill(process.pid, signal);
    });
  }
}
