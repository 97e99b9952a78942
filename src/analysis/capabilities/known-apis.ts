// The modules and globals that give each capability.
import type { CapabilityKind } from "../../model/checks/capabilities.ts";

const byName = (lists: Partial<Record<CapabilityKind, string>>): Map<string, CapabilityKind> =>
  new Map(
    Object.entries(lists).flatMap(([kind, names]) =>
      names.split(/\s+/).map((name) => [name, kind as CapabilityKind] as const),
    ),
  );

/** Node's own, then the usual wrappers around them. */
const MODULES = byName({
  network: `http https http2 net tls dgram dns tcp_wrap
    undici node-fetch cross-fetch axios got ky superagent request needle ws make-fetch-happen`,
  shell: "child_process cluster spawn_sync execa cross-spawn shelljs tinyexec",
  filesystem: "fs fs-extra graceful-fs",
  env: "dotenv",
  eval: "vm",
  native: "bindings node-gyp-build node-gyp-build-optional-packages ffi-napi koffi bun:ffi",
});

const GLOBALS = byName({
  network: `fetch XMLHttpRequest WebSocket WebTransport EventSource RTCPeerConnection importScripts
    navigator.sendBeacon Deno.connect Deno.listen Deno.serve Bun.connect Bun.listen Bun.serve`,
  shell: "process.execve Deno.Command Deno.run Bun.spawn Bun.spawnSync Bun.$",
  filesystem: `Deno.open Deno.readFile Deno.readTextFile Deno.writeFile Deno.writeTextFile Deno.remove
    Bun.file Bun.write`,
  env: "process.env import.meta.env Deno.env Bun.env",
  eval: "eval",
  native: "process.dlopen Deno.dlopen",
});

/** Members of those modules that are only tables or tests of text. */
export const INERT_MEMBERS = new Set(["STATUS_CODES", "METHODS", "isIP", "isIPv4", "isIPv6", "constants"]);

export function capabilityOfModule(specifier: string): CapabilityKind | undefined {
  if (specifier.endsWith(".node")) return "native";
  return MODULES.get(specifier.replace(/^node:/, "").split("/", 1)[0] ?? "");
}

export const capabilityOfGlobal = (path: string): CapabilityKind | undefined => GLOBALS.get(path);
