import { afterEach, describe, expect, it, vi } from "vitest";
import { Calculator, Labels } from "../../test/sample-modules.ts";
import {
  BasePackage,
  defineInterface,
  ExportedModule,
  ModuleRegistry,
  ModuleRegistryBuilder,
  ModuleRegistryProvider,
} from "../index.ts";

const Clock = defineInterface("Clock");
const Timer = defineInterface("Timer");
const internal = (tokens, members = {}) => ({ getExportedInterfaces: () => tokens, ...members });
const aPackage = (factories) => Object.assign(new BasePackage(), factories);
const hooks = (log, name) => ({
  setModuleRegistry: () => log.push(`registry ${name}`),
  onCreate: () => log.push(`create ${name}`),
  onDestroy: () => log.push(`destroy ${name}`),
});

afterEach(() => vi.restoreAllMocks());

describe("look-ups", () => {
  it("find each kind of module, and give null for the absent", () => {
    const [clock, calculator, labels, singleton] = [
      internal([Clock]),
      new Calculator(),
      new Labels(),
      { getName: () => "One" },
    ];
    const lookUp = (registry) => [
      registry.getModule(Clock),
      registry.getModuleImplementingProtocol(Clock),
      registry.getExportedModule("Calculator"),
      registry.getExportedModuleOfClass(Calculator),
      registry.getSingletonModule("One"),
    ];
    const registry = new ModuleRegistry([clock], [calculator], [labels], [singleton]);
    expect(lookUp(registry)).toEqual([clock, clock, calculator, calculator, singleton]);
    expect(registry.getAllViewManagers()).toEqual([labels]);
    expect(registry.getModule(defineInterface("Clock"))).toBeNull();
    expect(lookUp(new ModuleRegistry())).toEqual(Array(5).fill(null));
  });

  it("forget only the interface that is unregistered", () => {
    const both = internal([Clock, Timer]);
    const registry = new ModuleRegistry([both]);
    expect(registry.getAllInternalModules()).toEqual([both]);
    expect(registry.unregisterInternalModule(Clock)).toBe(both);
    expect([registry.getModule(Clock), registry.getModule(Timer)]).toEqual([null, both]);
  });
});

describe("clashes", () => {
  it("go to the last name, with a warning", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const last = new Calculator();
    expect(new ModuleRegistry([], [new Calculator(), last]).getExportedModule("Calculator")).toBe(last);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('"Calculator"'));
  });

  it("go to the last implementation of an interface, unless a delegate picks", () => {
    const [first, last] = [internal([Clock]), internal([Clock])];
    const registry = new ModuleRegistry([first, last]);
    expect(registry.getModule(Clock)).toBe(last);
    registry.setDelegate({
      pickInternalModuleImplementingInterface: (token, all) => token === Clock && all[0],
    });
    expect(registry.getModule(Clock)).toBe(first);
    registry.setDelegate({ pickInternalModuleImplementingInterface: () => ({}) });
    expect(() => registry.getModule(Clock)).toThrow("candidates for the interface Clock");
  });
});

describe("the life of a module", () => {
  it("gives all the registry, then creates, then destroys in reverse, each once", () => {
    const log = [];
    const both = Object.assign(new Calculator(), internal([Clock, Timer]), hooks(log, "a"));
    const registry = new ModuleRegistry([both], [both], [Object.assign(new Labels(), hooks(log, "b"))]);
    registry.addRegistryConsumer(hooks(log, "c"));
    expect(log).toEqual([]);
    for (const step of ["initialize", "ensureIsInitialized", "initialize", "destroy", "destroy"])
      registry[step]();
    expect(log.join()).toBe(
      "registry a,registry b,registry c,create a,create b,create c,destroy c,destroy b,destroy a",
    );
    expect(() => registry.initialize()).toThrow("destroyed");
  });

  it("starts at once for a late registration", () => {
    const log = [];
    const registry = new ModuleRegistry();
    registry.initialize();
    registry.registerInternalModule(internal([Clock], hooks(log, "late")));
    expect(log).toEqual(["registry late", "create late"]);
  });

  it("includes a module that another registers on the way", () => {
    const log = [];
    const setModuleRegistry = (registry) => {
      registry.registerInternalModule(internal([Timer], hooks(log, "b")));
      registry.ensureIsInitialized();
    };
    new ModuleRegistry([internal([Clock], { ...hooks(log, "a"), setModuleRegistry })]).initialize();
    expect(log).toEqual(["registry b", "create a", "create b"]);
  });

  it("ends for the others when one onDestroy throws", () => {
    const report = vi.spyOn(console, "error").mockImplementation(() => {});
    const log = [];
    const registry = new ModuleRegistry([
      internal([Clock], hooks(log, "a")),
      internal([Timer], { onDestroy: () => JSON.parse("") }),
    ]);
    registry.initialize();
    registry.destroy();
    expect([log.at(-1), report.mock.calls.length]).toEqual(["destroy a", 1]);
  });
});

it("builds fresh registries in package order, sharing only the singletons", () => {
  const provider = new ModuleRegistryBuilder([
    aPackage({
      createInternalModules: () => [internal([Clock])],
      createSingletonModules: () => [{ getName: () => "One" }],
    }),
    aPackage({
      createExportedModules: (context) => [Object.assign(new Calculator(), internal([Clock], { context }))],
    }),
  ]);
  const [a, b] = [provider.get("a"), provider.get("b")];
  expect([a.getModule(Clock).context, b.getModule(Clock).context]).toEqual(["a", "b"]);
  expect(a.getAllSingletonModules()).toHaveLength(1);
  expect(a.getSingletonModule("One")).toBe(b.getSingletonModule("One"));
});

const marked = (exportedMethods) => () =>
  new ModuleRegistry([], [new (Object.assign(class extends Calculator {}, { exportedMethods }))()]);

it.each([
  ['"name"', () => defineInterface("")],
  ['"exported"', () => new ModuleRegistry([], new Calculator())],
  [
    "getName() of ExportedModule",
    () => new ModuleRegistry([], [Object.assign(new ExportedModule(), { getName: () => "" })]),
  ],
  ["defineInterface", () => new ModuleRegistry([internal(["Clock"])])],
  ['"exportedMethods.nope"', marked({ nope: 0 })],
  ['"exportedMethods.add"', marked({ add: true })],
  ['"exportedMethods.addListener"', marked({ addListener: 1 })],
  ['"delegate"', () => new ModuleRegistry().setDelegate({})],
  ['"consumer"', () => new ModuleRegistry().addRegistryConsumer({})],
  ['"packages[0]"', () => new ModuleRegistryProvider([BasePackage])],
  ["createViewManagers()", () => new ModuleRegistryProvider([aPackage({ createViewManagers() {} })]).get()],
  ['no prop "size"', () => new Labels().updateProp({}, "size", 1)],
  ['"text" twice', () => new Labels().defineProp("text", () => {})],
])("names what is wrong: %s", (message, mistake) => {
  expect(mistake).toThrow(message);
});
