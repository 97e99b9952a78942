// The owner's list of names never to post.

/** `*` matches anything. A pattern is walked piece by piece, so none can be slow. */
function matches(pattern: string, name: string): boolean {
  const [first = "", ...pieces] = pattern.split("*");
  const last = pieces.pop();
  if (last === undefined) return name === first;
  let position = first.length;
  for (const piece of pieces) {
    const found = name.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return name.startsWith(first) && name.slice(position).endsWith(last);
}

/** A bare `@scope` stands for `@scope/*`. */
export const isBlocked = (patterns: readonly string[], name: string): boolean =>
  patterns.some((pattern) => matches(pattern.toLowerCase().replace(/^@[^/]*$/, "$&/*"), name.toLowerCase()));
