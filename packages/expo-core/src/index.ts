export type { Port } from "./bridge/channel.ts";
export type { BridgeError } from "./bridge/errors.ts";
export type { PlatformName } from "./bridge/protocol.ts";
export { type Connection, type ConnectOptions, connect, Platform } from "./client/connect.ts";
export { EventEmitter, type Subscription } from "./client/event-emitter.ts";
export {
  type CallOptions,
  type ClientOf,
  type NativeModule,
  NativeModulesProxy,
  requireNativeModule,
} from "./client/native-modules.ts";
export { requireNativeViewManager, type ViewFactory, type ViewHandle } from "./client/native-views.ts";
export type { ModuleRegistryDelegate } from "./host/interface-table.ts";
export { ModuleRegistry } from "./host/module-registry.ts";
export {
  defineInterface,
  ExportedModule,
  type InterfaceToken,
  type InternalModule,
  type RegistryConsumer,
  type SingletonModule,
} from "./host/modules.ts";
export {
  BasePackage,
  ModuleRegistryProvider,
  ModuleRegistryProvider as ModuleRegistryBuilder,
  type Package,
} from "./host/provider.ts";
export { type Host, type ServeOptions, serve } from "./host/serve.ts";
export { EventService, type LifecycleEventListener, LifecycleService } from "./host/services.ts";
export { ViewManager, ViewManagerType } from "./host/view-manager.ts";
