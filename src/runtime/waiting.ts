/** The promise's value, or `fallback` once `ms` have passed. The work itself goes on. */
export function orAfter<T, F>(promise: Promise<T>, ms: number, fallback: F): Promise<T | F> {
  if (ms === Number.POSITIVE_INFINITY) return promise;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, Math.max(ms, 1), fallback);
    promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
