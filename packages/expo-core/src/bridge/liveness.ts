// Browsers fire no event when a worker ends. So each side holds a Web Lock, and the other waits to inherit it.

/** Lets messages that were sent just before the end arrive first. */
const GRACE_MS = 50;

const lockManager = (): LockManager | undefined => globalThis.navigator?.locks;

/** Holds a new lock until the signal, and gives its name. Nothing, where there are no locks. */
export function holdLock(signal: AbortSignal): Promise<string | undefined> {
  const locks = lockManager();
  if (!locks) return Promise.resolve(undefined);
  const name = `expo-core:${crypto.randomUUID()}`;
  const released = new Promise((resolve) => signal.addEventListener("abort", resolve));
  return new Promise((resolve) => {
    const hold = (): Promise<unknown> => {
      resolve(name);
      return released;
    };
    locks.request(name, { signal }, hold).catch(() => resolve(undefined));
  });
}

/** Resolves once the watch is in place. */
export async function watchLock(name: string, signal: AbortSignal, onReleased: () => void): Promise<void> {
  const locks = lockManager();
  const state = await locks?.query().catch(() => undefined);
  // Another origin's lock is invisible here, and asking for it would succeed at once.
  if (!locks || !state?.held?.some((lock) => lock.name === name)) return;
  // A refusal means that the bridge has closed, and the watch is over.
  locks.request(name, { signal }, () => setTimeout(onReleased, GRACE_MS)).catch(() => undefined);
}
