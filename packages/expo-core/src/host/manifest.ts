// Describes a registry to the client.
import { describeFailure } from "../bridge/errors.ts";
import type { Manifest, MethodInfo, PlatformName } from "../bridge/protocol.ts";
import { checkList, checkName } from "../checks.ts";
import { exportedMethodsOf, RESERVED_NAMES } from "./exported-methods.ts";
import type { ModuleRegistry } from "./module-registry.ts";
import type { ExportedModule } from "./modules.ts";

function constantsOf(module: ExportedModule): object {
  const what = `getConstants() of ${module.getName()}`;
  const constants = module.getConstants();
  if (typeof constants !== "object" || constants === null || Array.isArray(constants)) {
    throw new TypeError(`${what} must give an object.`);
  }
  const taken = [...RESERVED_NAMES, ...exportedMethodsOf(module).keys()].find((name) =>
    Object.hasOwn(constants, name),
  );
  if (taken) throw new TypeError(`${what} gives "${taken}", which is the name of a method.`);
  try {
    return structuredClone(constants);
  } catch (error) {
    throw new TypeError(`${what} cannot cross the bridge: ${describeFailure(error).message}`);
  }
}

function methodsOf(module: ExportedModule): MethodInfo[] {
  return [...exportedMethodsOf(module)].map(([name, argumentsCount]) => ({
    name,
    key: name,
    argumentsCount,
  }));
}

function eventsOf(module: ExportedModule): string[] {
  const what = `supportedEvents() of ${module.getName()}`;
  return checkList(what, module.supportedEvents?.() as string[]).map((name) =>
    checkName(`Each of ${what}`, name),
  );
}

function byName<Value>(
  modules: ExportedModule[],
  describe: (module: ExportedModule) => Value,
): Record<string, Value> {
  return Object.fromEntries(modules.map((module) => [module.getName(), describe(module)]));
}

export function manifestOf(registry: ModuleRegistry, platform: PlatformName): Manifest {
  const modules = registry.getAllExportedModules();
  return {
    type: "manifest",
    modulesConstants: byName(modules, constantsOf),
    exportedMethods: byName(modules, methodsOf),
    viewManagersNames: registry.getAllViewManagers().map((manager) => manager.getName()),
    supportedEvents: byName(
      modules.filter((module) => module.supportedEvents),
      eventsOf,
    ),
    platform,
  };
}
