import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import {
  connect,
  EventEmitter,
  ModuleRegistry,
  NativeModulesProxy,
  Platform,
  requireNativeModule,
  requireNativeViewManager,
  serve,
} from "../src/index.ts";
import { Calculator, Labels } from "./sample-modules.ts";

function aChannel() {
  const channel = new MessageChannel();
  onTestFinished(() => channel.port1.close());
  return channel;
}

async function aBridge({ module = new Calculator(), serving, connecting, wrap = (port) => port } = {}) {
  const { port1: hostPort, port2: clientPort } = aChannel();
  const labels = new Labels();
  const registry = Object.assign(new ModuleRegistry([], [module], [labels]), { context: "screen" });
  const host = serve(registry, wrap(hostPort), serving);
  const connection = await connect(wrap(clientPort), connecting);
  const client = NativeModulesProxy.Calculator;
  /** Messages keep their order, so all earlier ones have arrived when a call is back. */
  const settle = () => client.add(0, 0);
  return { module, labels, registry, host, connection, client, hostPort, clientPort, settle };
}

const codeOf = (promise) =>
  promise.then(
    () => "resolved",
    (error) => error instanceof Error && error.code,
  );

beforeEach(() => {
  for (const method of ["warn", "error"]) vi.spyOn(console, method).mockImplementation(() => {});
});
afterEach(() => {
  vi.restoreAllMocks();
  for (const name of Object.keys(NativeModulesProxy)) delete NativeModulesProxy[name];
});

describe("connecting", () => {
  it("fills the proxy with constants and marked methods only", async () => {
    expect([Object.keys(NativeModulesProxy), Platform.OS]).toEqual([[], "web"]);
    expect(() => requireNativeModule("Calculator")).toThrow("await connect");
    const { client } = await aBridge({ serving: { platform: "ios" } });
    expect([client.PI, await client.add(1, 2), client.secret, Platform.OS]).toEqual([3, 3, undefined, "ios"]);
    expect([NativeModulesProxy.Other, NativeModulesProxy.toString]).toEqual([undefined, undefined]);
    expect(requireNativeModule("Calculator")).toBe(client);
    expect(() => requireNativeModule("Other")).toThrow('no module "Other". There are: Calculator.');
  });

  it("inherits marks, and lets a subclass win", async () => {
    class Wider extends Calculator {
      static exportedMethods = { add: 3, secret: 0 };
      add = (a, b, c) => a + b + c;
    }
    const { client } = await aBridge({ module: new Wider() });
    expect(await Promise.all([client.add(1, 2, 3), client.secret(), client.echo(1)])).toEqual([
      6,
      "not marked",
      1,
    ]);
  });

  it("works on a port that has only postMessage and onmessage", async () => {
    const wrap = (port) => {
      const plain = { postMessage: (message) => port.postMessage(message), onmessage: null };
      port.on("message", (data) => plain.onmessage?.({ data }));
      return plain;
    };
    expect(await (await aBridge({ wrap })).client.add(1, 2)).toBe(3);
  });

  it("gives up without a host, and can try again", async () => {
    const { port1, port2 } = aChannel();
    expect(await codeOf(connect(port2, { connectTimeout: 5 }))).toBe("E_TIMEOUT");
    serve(new ModuleRegistry([], [new Calculator()]), port1);
    await connect(port2);
    expect(await NativeModulesProxy.Calculator.add(1, 2)).toBe(3);
  });

  it("names a wrong option or module at once", async () => {
    const { port1 } = aChannel();
    const withConstants = (constants) =>
      new ModuleRegistry([], [Object.assign(new Calculator(), { getConstants: () => constants })]);
    expect(() => serve({}, port1)).toThrow('"registry"');
    expect(() => serve(new ModuleRegistry(), {})).toThrow('"port"');
    expect(() => serve(new ModuleRegistry(), port1, { platform: "tv" })).toThrow('"platform"');
    expect(() => serve(withConstants({ f() {} }), port1)).toThrow(
      "getConstants() of Calculator cannot cross",
    );
    expect(() => serve(withConstants({ add: 1 }), port1)).toThrow('gives "add"');
    await expect(connect(port1, { timeOut: 1 })).rejects.toThrow('"timeOut"');
    await expect(connect(port1, { timeout: 2 ** 31 })).rejects.toThrow('"timeout"');
    await expect(connect(port1, { connectTimeout: "1" })).rejects.toThrow('"connectTimeout"');
    expect(() => new EventEmitter(undefined)).toThrow('"module"');
  });
});

describe("calls", () => {
  it("start in order, and carry any clonable value", async () => {
    const { client, module } = await aBridge();
    const values = fc.array(fc.anything({ withBigInt: true, withDate: true, withTypedArray: true }));
    await fc.assert(
      fc.asyncProperty(values, async (sent) => {
        expect(await Promise.all(sent.map((value) => client.echo(value)))).toEqual(sent);
        expect(module.log.splice(0)).toEqual(sent);
      }),
    );
  });

  it("reject with the right code", async () => {
    const { client, module } = await aBridge();
    await expect(client.fail("E_MINE")).rejects.toMatchObject({ code: "E_MINE", message: "It broke." });
    expect(await codeOf(client.fail(undefined))).toBe("E_UNKNOWN_ERROR");
    expect(await codeOf(client.echo(1, 2))).toBe("E_ARGS_TYPES_MISMATCH");
    expect(await codeOf(client.echo(() => {}))).toBe("E_UNEXPECTED_ERROR");
    expect(await codeOf(client.unclonable())).toBe("E_UNEXPECTED_ERROR");
    module.hang = () => Promise.reject(Object.create(null));
    expect([await codeOf(client.hang()), module.log]).toEqual(["E_UNKNOWN_ERROR", []]);
  });

  it("are checked by the host too, for clients that speak the protocol themselves", async () => {
    const { clientPort, settle } = await aBridge();
    const codes = [];
    clientPort.on("message", ({ id, code }) => id === "raw" && codes.push(code));
    for (const [module, method] of [
      ["Other", "add"],
      ["Calculator", "secret"],
      ["Calculator", "constructor"],
      ["Calculator", "add"],
    ]) {
      clientPort.postMessage({ type: "call", id: "raw", module, method, args: [] });
    }
    await settle();
    expect(codes).toEqual([...Array(3).fill("E_UNDEFINED_METHOD"), "E_ARGS_TYPES_MISMATCH"]);
  });

  it("go on after malformed messages in both directions", async () => {
    const { client, hostPort, clientPort } = await aBridge();
    const type = fc.constantFrom(
      "hello",
      "call",
      "observe",
      "view",
      "manifest",
      "result",
      "error",
      "event",
      "toString",
    );
    const fields = fc.dictionary(
      fc.constantFrom("id", "module", "method", "args", "op", "viewId", "name", "props", "active"),
      fc.anything(),
    );
    const junk = fc.oneof(
      fc.anything(),
      fc.tuple(type, fields).map(([kind, rest]) => ({ ...rest, type: kind })),
    );
    await fc.assert(
      fc.asyncProperty(junk, async (message) => {
        for (const port of [hostPort, clientPort]) port.postMessage(message);
        return (await client.add(1, 2)) === 3;
      }),
    );
  });

  it("time out by the connection's limit or the module's, and ignore a late answer", async () => {
    const { client, module } = await aBridge({ connecting: { timeout: 5 } });
    module.hang = () => new Promise((resolve) => setTimeout(resolve, 50, "late"));
    await expect(client.hang()).rejects.toMatchObject({
      code: "E_TIMEOUT",
      message: "Calculator.hang did not answer within 5 ms.",
    });
    expect(await requireNativeModule("Calculator", { timeout: Infinity }).hang()).toBe("late");
    expect(() => requireNativeModule("Calculator", { timeout: 0 })).toThrow('"timeout"');
  });

  it.each(["host", "connection", "hostPort"])(
    "reject, pending or later, when the %s closes",
    async (side) => {
      const bridge = await aBridge();
      const pending = codeOf(bridge.client.hang());
      bridge[side].close();
      await Promise.all([bridge.host.closed, bridge.connection.closed]);
      expect([await pending, await codeOf(bridge.settle())]).toEqual([
        "E_UNEXPECTED_ERROR",
        "E_UNEXPECTED_ERROR",
      ]);
    },
  );
});

describe("events", () => {
  it("are observed from a module's first listener to its last, across emitters", async () => {
    const { client } = await aBridge();
    const heard = [];
    const [first, second] = [
      new EventEmitter(client),
      new EventEmitter(requireNativeModule("Calculator", { timeout: 60_000 })),
    ];
    const subscription = first.addListener("tick", (body) => heard.push(`first ${body}`));
    second.addListener("tick", (body) => heard.push(`second ${body}`));
    await client.announce(1);
    first.removeAllListeners("tick");
    first.removeSubscription(subscription);
    subscription.remove();
    await client.announce(2);
    expect([heard, await client.history()]).toEqual([["first 1", "second 1", "second 2"], ["start"]]);
    second.removeAllListeners("tick");
    expect(await client.history()).toEqual(["start", "stop"]);
  });

  it("can be emitted locally, past a listener that throws, with a warning for an unsupported name", async () => {
    const emitter = new EventEmitter((await aBridge()).client);
    const heard = [];
    emitter.addListener("local", () => JSON.parse(""));
    emitter.addListener("local", (...args) => heard.push(args));
    emitter.emit("local", 1, 2);
    emitter.removeAllListeners("local");
    expect([heard, console.error.mock.calls.length]).toEqual([[[1, 2]], 1]);
    expect(console.warn).toHaveBeenCalledWith(expect.stringContaining('no event "local"'));
  });

  it("of the lifecycle reach listeners until they unregister, and end with onDestroy", async () => {
    const { host, module } = await aBridge();
    const heard = [];
    const listener = Object.fromEntries(
      ["onHostResume", "onHostPause", "onHostDestroy"].map((name) => [name, () => heard.push(name)]),
    );
    module.onDestroy = () => heard.push("onDestroy");
    module.lifecycle.registerLifecycleEventListener(listener);
    host.resume();
    host.pause();
    module.lifecycle.unregisterLifecycleEventListener(listener);
    host.resume();
    module.lifecycle.registerLifecycleEventListener(listener);
    host.destroy();
    host.destroy();
    expect(heard).toEqual(["onHostResume", "onHostPause", "onHostDestroy", "onDestroy"]);
  });
});

describe("views", () => {
  it("are created, updated and dropped, past an unknown prop", async () => {
    const { labels, settle } = await aBridge();
    const label = requireNativeViewManager("Label")({ text: "a", colour: "red" });
    label.update({ size: 1, text: "b" });
    await settle();
    expect(labels.views).toEqual([{ context: "screen", text: "b", colour: "red" }]);
    expect(console.error).toHaveBeenCalledExactlyOnceWith(
      expect.stringContaining('"size"'),
      expect.any(Error),
    );
    label.drop();
    label.drop();
    await settle();
    expect(labels.views).toEqual([]);
    expect(() => label.update({})).toThrow("dropped");
  });

  it("hear their own events, until the listener is taken away", async () => {
    const { module, labels, settle } = await aBridge();
    const heard = [];
    const [a] = ["a", "b"].map((name) =>
      requireNativeViewManager("Label")({ onTap: (body) => heard.push(name + body) }),
    );
    await settle();
    module.events.emit(a.viewId, "onTap", 1);
    module.events.emit(labels.views[1], "onTap", 2);
    await settle();
    a.update({ onTap: undefined });
    module.events.emit(a.viewId, "onTap", 3);
    await settle();
    expect([heard, console.error.mock.calls]).toEqual([["a1", "b2"], []]);
    expect(() => module.events.emit(a.viewId, "onSwipe")).toThrow('"onSwipe"');
  });

  it("warn for an unknown manager", async () => {
    expect(requireNativeViewManager("Map")).toThrow('no view manager "Map"');
    expect(console.warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('"Map"'));
  });
});

it("cleans up after a client that is gone, and can serve the next", async () => {
  const { client, clientPort, host, labels, module, registry, settle } = await aBridge();
  const { port1, port2 } = aChannel();
  client.addListener("tick");
  requireNativeViewManager("Label")();
  await settle();
  expect(() => serve(registry, port1)).toThrow("being served");
  clientPort.close();
  await host.closed;
  expect([labels.views, module.log]).toEqual([[], ["start", "stop"]]);

  serve(registry, port1);
  await connect(port2);
  const heard = [];
  const subscription = new EventEmitter(NativeModulesProxy.Calculator).addListener("tick", (body) =>
    heard.push(body),
  );
  await NativeModulesProxy.Calculator.announce("again");
  subscription.remove();
  expect(heard).toEqual(["again"]);
});
