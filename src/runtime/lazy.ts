/** Calls `load` on first use and keeps its promise: a repeated `import()` goes through the resolver each time. */
export function lazy<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load();
    return loading;
  };
}
