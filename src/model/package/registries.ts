// Which registry holds a name, and whether it is read with credentials.
import { scopeOf } from "./names.ts";

/** npm's flattened configuration. It holds credentials: never log it. */
export type NpmOptions = Record<string, unknown>;

/** Addresses end in a slash and hold no credentials. */
export interface Registries {
  main: string;
  scoped: ReadonlyMap<string, string>;
  options: NpmOptions;
}

export const registryOfScope = (registries: Registries, scope: string | null): string =>
  registries.scoped.get(scope?.toLowerCase() ?? "") ?? registries.main;

export const registryOf = (registries: Registries, name: string): string =>
  registryOfScope(registries, scopeOf(name));

export const allRegistries = ({ main, scoped }: Registries): string[] => [
  ...new Set([main, ...scoped.values()]),
];

/** Whether npm's configuration has credentials for the registry or for a path inside it. */
export function hasCredentials({ options }: Registries, registry: string): boolean {
  const address = registry.replace(/^https?:/, "");
  return Object.keys(options).some((key) => {
    const prefix = /^(\/\/.+?)\/?:(?:_authToken|_auth|_password|keyfile)$/.exec(key)?.[1];
    return prefix && options[key] && (address.startsWith(`${prefix}/`) || prefix.startsWith(address));
  });
}
