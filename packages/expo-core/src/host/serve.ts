// Puts a registry behind a port.
import { checkPort, type Port } from "../bridge/channel.ts";
import { PLATFORMS, type PlatformName } from "../bridge/protocol.ts";
import { checkOptionNames } from "../checks.ts";
import { HostBridge } from "./host-bridge.ts";
import { manifestOf } from "./manifest.ts";
import type { ModuleRegistry } from "./module-registry.ts";
import { BridgeServices } from "./services.ts";

export interface ServeOptions {
  /** What the client sees as `Platform.OS`. Default `web`. */
  platform?: PlatformName;
}

export interface Host {
  /** Tells the lifecycle listeners `onHostResume`. */
  resume(): void;
  /** Tells the lifecycle listeners `onHostPause`. */
  pause(): void;
  /** Ends the bridge: its views are dropped and observing stops. The registry can be served again. */
  close(): void;
  /** Tells the lifecycle listeners `onHostDestroy`, ends the bridge and destroys the registry. */
  destroy(): void;
  /** Resolves with the reason when the bridge ends, from either side. */
  readonly closed: Promise<string>;
}

const servicesByRegistry = new WeakMap<ModuleRegistry, BridgeServices>();

function servicesOf(registry: ModuleRegistry): BridgeServices {
  const known = servicesByRegistry.get(registry);
  if (known) return known;
  const services = new BridgeServices();
  servicesByRegistry.set(registry, services);
  registry.registerInternalModule(services);
  return services;
}

/** Registers the event and lifecycle services, initializes the registry, and answers the client on the port. */
export function serve(registry: ModuleRegistry, port: Port, options: ServeOptions = {}): Host {
  if (typeof registry?.ensureIsInitialized !== "function")
    throw new TypeError('"registry" must be a ModuleRegistry.');
  checkPort(port);
  checkOptionNames(options, ["platform"]);
  const { platform = "web" } = options;
  if (!PLATFORMS.includes(platform))
    throw new RangeError(`"platform" must be one of ${PLATFORMS.join(", ")}.`);

  const services = servicesOf(registry);
  if (services.sink)
    throw new Error("This registry is being served. Close that host, or make another registry.");
  registry.ensureIsInitialized();
  // So that a module that cannot be described fails here, rather than in the client.
  manifestOf(registry, platform);

  let onClosed: (reason: string) => void;
  const bridge = new HostBridge(registry, port, platform, (reason) => {
    services.sink = undefined;
    onClosed(reason);
  });
  services.sink = bridge;
  let destroyed = false;
  return {
    closed: new Promise((resolve) => {
      onClosed = resolve;
    }),
    resume: () => services.announce("onHostResume"),
    pause: () => services.announce("onHostPause"),
    close: () => bridge.channel.close("the host closed it."),
    destroy(): void {
      if (destroyed) return;
      destroyed = true;
      services.announce("onHostDestroy");
      bridge.channel.close("the host was destroyed.");
      registry.destroy();
    },
  };
}
