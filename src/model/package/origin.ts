// Where a package or an account was read from, and what that allows under another configuration.
import { isPackageName, scopeOf } from "./names.ts";
import { hasCredentials, type Registries, registryOfScope } from "./registries.ts";

export interface Origin {
  registry: string;
  isDefault: boolean;
  withCredentials: boolean;
  inPrivateScope: boolean;
}

export interface OriginSettings {
  registries: Registries;
  privateScopes: readonly string[];
  /** Addresses that the configured registries had before they moved. */
  formerRegistries?: readonly string[];
}

/**
 * `hidden`: its registry is the same, but is no longer read as privately, so only that registry can say that it is
 * public. `withheld`: it came from a registry that is not configured for it, and its name may go nowhere.
 */
export type Access = "visible" | "hidden" | "withheld";

const ACCOUNT = /^@([^/]+)$/;

/** The scope of `@scope/name` or `@account`, in lower case. */
export const scopeOfSubject = (subject: string): string | null =>
  (ACCOUNT.exec(subject)?.[1] ?? scopeOf(subject))?.toLowerCase() ?? null;

/** Other subjects, such as a repository or the whole registry's counts, have no origin. */
export const hasOrigin = (subject: string): boolean => ACCOUNT.test(subject) || isPackageName(subject);

/** `null` for what anyone may read from the default registry. */
export function originOf({ registries, privateScopes }: OriginSettings, scope: string | null): Origin | null {
  const registry = registryOfScope(registries, scope);
  const withCredentials = Boolean(registries.options.cert) || hasCredentials(registries, registry);
  const inPrivateScope = scope !== null && privateScopes.includes(scope);
  return withCredentials || inPrivateScope
    ? { registry, isDefault: registry === registries.main, withCredentials, inPrivateScope }
    : null;
}

export function accessTo(settings: OriginSettings, scope: string | null, stored: Origin): Access {
  const now = originOf(settings, scope);
  const asPrivate =
    (!stored.withCredentials || now?.withCredentials) && (!stored.inPrivateScope || now?.inPrivateScope);
  // A store belongs to its default registry, wherever that has moved.
  if (asPrivate && stored.isDefault && now?.isDefault) return "visible";
  const sameRegistry = registryOfScope(settings.registries, scope) === stored.registry;
  if (!sameRegistry && !settings.formerRegistries?.includes(stored.registry)) return "withheld";
  return asPrivate ? "visible" : "hidden";
}
