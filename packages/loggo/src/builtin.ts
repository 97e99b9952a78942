/** Node's modules without an import, so that the same build loads in a browser, where they are absent. */
export const builtin = (globalThis.process?.getBuiltinModule ?? ((): undefined => undefined)) as <
  Name extends keyof Builtins,
>(
  name: Name,
) => Builtins[Name] | undefined;

interface Builtins {
  "node:fs": typeof import("node:fs");
  "node:path": typeof import("node:path");
  "node:util": typeof import("node:util");
}
