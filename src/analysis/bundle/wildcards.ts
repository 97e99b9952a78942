// Matches paths against patterns from packages, in time that no pattern can make exponential.

/** `*` stays within a folder, `**` crosses folders, and `?` is one character. */
export function matchesWildcards(pattern: string, path: string): boolean {
  // Every position in `path` that the pattern so far can end at.
  let ends = new Set([0]);
  for (const token of pattern.match(/\*\*\/|\*+|[^*]/gs) ?? []) {
    const next = new Set<number>();
    let open = false;
    for (let at = 0; at <= path.length; at++) {
      const starts = ends.has(at);
      if (!token.startsWith("*")) {
        if (starts && (path[at] === token || (token === "?" && at < path.length))) next.add(at + 1);
        continue;
      }
      if (starts || (open && (token !== "**/" || path[at - 1] === "/"))) next.add(at);
      open = (open || starts) && (token !== "*" || path[at] !== "/");
    }
    if (next.size === 0) return false;
    ends = next;
  }
  return ends.has(path.length);
}
