// More than the days that npm has counted.
const MOST_REMEMBERED = 10_000;

/** For a pure function that is asked about the same few values over and over. */
export function memoize<From, To>(convert: (from: From) => To): (from: From) => To {
  const known = new Map<From, To>();
  return (from) => {
    const held = known.get(from);
    if (held !== undefined) return held;
    if (known.size >= MOST_REMEMBERED) known.clear();
    const converted = convert(from);
    known.set(from, converted);
    return converted;
  };
}
