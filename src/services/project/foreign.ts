// Tells a lock file's entry from another registry apart from its namesake on the registry that is configured here.
import { PUBLIC_REGISTRY } from "../../config/npm-config.ts";
import { scopeOf } from "../../model/package/names.ts";
import { registryOf } from "../../model/package/registries.ts";
import { isFromRegistry, type Project, type RegistryPackage } from "../../model/project/project.ts";
import { fingerprintOf } from "../../model/project/release-index.ts";
import type { Context } from "../context.ts";

const PUBLIC_HOST = new URL(PUBLIC_REGISTRY).host;
// Yarn reaches the public registry through an address of its own.
const isPublicHost = (host: string): boolean => host === PUBLIC_HOST || host.endsWith(".yarnpkg.com");

const hostOf = (address: string): string => address.split("/")[2] ?? "";

export interface Namesakes {
  /** The host that the lock file takes most packages from, if it is neither the public registry nor the configured one. */
  mirror: string | null;
  /** Why a name must not be sent to the registry configured for it, if it must not. */
  refusal(name: string, hosts?: readonly string[]): string | null;
  /** Whether it is locked to a host that serves unscoped names too: somebody's mirror, and no sign that it is private. */
  isFromOtherMirror(locked: RegistryPackage): boolean;
  /** Whether the registry's package of that name and version has other contents, where its origin was in doubt. */
  differs(locked: RegistryPackage, fingerprint: string | null): boolean;
}

export const NAMESAKE =
  "The registry's package of this name and version has other contents than the one that is locked.";

/** Unscoped names come from a project's default registry. `null` if the lock file leaves that one unnamed. */
function prevailingHost({ packages, manager }: Project): string | null {
  const namesEveryHost = manager === "npm" || manager === "yarn-classic";
  const counts = new Map<string | null, number>(namesEveryHost ? [] : [[null, 0]]);
  for (const { name, hosts } of packages.filter(isFromRegistry)) {
    if (scopeOf(name)) continue;
    const named = hosts.map((each) => (isPublicHost(each) ? PUBLIC_HOST : each));
    for (const host of named.length > 0 || namesEveryHost ? named : [null])
      counts.set(host, (counts.get(host) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? null;
}

export function hasOtherContents(integrity: string | null, fingerprint: string | null): boolean {
  const locked = fingerprintOf(integrity);
  return locked !== null && fingerprint !== null && locked !== fingerprint;
}

export function namesakesIn(ctx: Context, project: Project): Namesakes {
  const { registries } = ctx.settings;
  const prevailing = prevailingHost(project);
  const mirror =
    prevailing && prevailing !== PUBLIC_HOST && prevailing !== hostOf(registries.main) ? prevailing : null;
  const otherMirrors = new Set(
    project.packages
      .flatMap((each) => (isFromRegistry(each) && !scopeOf(each.name) ? each.hosts : []))
      .filter((host) => !isPublicHost(host) && host !== mirror && host !== hostOf(registries.main)),
  );
  return {
    mirror,
    isFromOtherMirror: ({ hosts }) => hosts.some((host) => otherMirrors.has(host)),
    refusal(name, hosts = []) {
      const registry = registryOf(registries, name);
      const scope = scopeOf(name)?.toLowerCase();
      if (project.scopeHosts.some((own) => own[0] === scope && own[1] !== hostOf(registry)))
        return `The project gives @${scope} a registry of its own, which is not configured here.`;
      const isDefault = registry === registries.main || registry === PUBLIC_REGISTRY;
      const other = hosts.find(
        (host) => host !== hostOf(registry) && !(isDefault && (isPublicHost(host) || host === mirror)),
      );
      return other
        ? `The lock file takes it from ${other}, which is not the registry configured for it.`
        : null;
    },
    differs({ name, hosts, integrity }, fingerprint) {
      // pnpm records no address, so there a scoped name may be from anywhere.
      const inDoubt = hosts.length === 0 ? scopeOf(name) !== null : mirror !== null && hosts.includes(mirror);
      return inDoubt && hasOtherContents(integrity, fingerprint);
    },
  };
}

/** Notes the scopes that are private here, so that a server without this configuration sends their names nowhere. */
export const withScopeHosts = ({ settings }: Context, project: Project): Project => ({
  ...project,
  scopeHosts: [...settings.registries.scoped].flatMap(([scope, url]) =>
    url === PUBLIC_REGISTRY ? [] : [[scope, hostOf(url)]],
  ),
});
