// Reads which methods of a module are marked for export.
import type { ExportedModule } from "./modules.ts";

/** The client puts these on every module. */
export const RESERVED_NAMES = ["addListener", "removeListeners"];

function marksOf(kind: object | null): [name: string, argumentsCount: number][] {
  if (kind === null) return [];
  const own = Object.hasOwn(kind, "exportedMethods") ? (kind as typeof ExportedModule).exportedMethods : {};
  return [...marksOf(Object.getPrototypeOf(kind)), ...Object.entries(own)];
}

/** Argument counts by method name. Throws on a mark that cannot be honoured. */
export function exportedMethodsOf(module: ExportedModule): Map<string, number> {
  const methods = new Map(marksOf(module.constructor));
  for (const [name, count] of methods) {
    const mark = `"exportedMethods.${name}" of ${module.getName()}`;
    if (RESERVED_NAMES.includes(name)) throw new TypeError(`${mark} uses a name that the client reserves.`);
    if (typeof Reflect.get(module, name) !== "function") throw new TypeError(`${mark} names no method.`);
    if (!Number.isInteger(count) || count < 0)
      throw new TypeError(`${mark} must be its number of arguments.`);
  }
  return methods;
}
