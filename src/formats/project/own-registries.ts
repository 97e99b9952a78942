// The registries that a project names for Yarn or Bun, in npm's terms. Its .npmrc is read by npm's own library.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { openIfPresent, readText } from "./disk.ts";
import { objectOrEmpty, textOrNull } from "./file.ts";

type Options = Record<string, string>;

interface Entry {
  /** `null` is the default registry. */
  scope: string | null;
  url: string | null;
  token?: string | null;
}

async function fromYarnrcYml(root: string): Promise<Entry[]> {
  const json = (await openIfPresent(root, ".yarnrc.yml"))?.json ?? {};
  const tokens = Object.entries(objectOrEmpty(json.npmRegistries));
  const bare = (url: string): string => url.replace(/^https?:|\/$/g, "");
  const entryOf = (scope: string | null, fields: unknown): Entry => {
    const { npmRegistryServer, npmAuthToken } = objectOrEmpty(fields);
    const url = textOrNull(npmRegistryServer);
    const listed = objectOrEmpty(tokens.find(([address]) => url && bare(address) === bare(url))?.[1]);
    return { scope, url, token: textOrNull(npmAuthToken ?? listed.npmAuthToken) };
  };
  const scopes = Object.entries(objectOrEmpty(json.npmScopes)).map(([scope, fields]) => {
    const entry = entryOf(scope, fields);
    // A scope with a token and no address is private on the default registry.
    return entry.token ? { ...entry, url: entry.url ?? textOrNull(json.npmRegistryServer) } : entry;
  });
  return [entryOf(null, json), ...scopes];
}

const textIfPresent = (path: string): Promise<string> | string => (existsSync(path) ? readText(path) : "");

async function fromYarnrc(root: string): Promise<Entry[]> {
  const lines = (await textIfPresent(join(root, ".yarnrc"))).matchAll(
    /^"?(?:@([^\s":]+):)?registry"? +"?([^\s"]+)/gm,
  );
  return Array.from(lines, ([, scope = null, url = null]) => ({ scope, url }));
}

/** Only the one-line forms under `[install.scopes]`: `acme = "…"` and `acme = { url = "…", token = "…" }`. */
async function fromBunfig(root: string): Promise<Entry[]> {
  const table = (await textIfPresent(join(root, "bunfig.toml"))).split(/^\[install\.scopes\].*$/m)[1] ?? "";
  const lines = (table.split(/^\[/m)[0] ?? "").matchAll(/^["']?@?([\w.-]+)["']? *= *(.*)$/gm);
  return Array.from(lines, ([, scope = null, value = ""]) => ({
    scope,
    url: /(?:^|\burl *= *)["']([^"']+)/.exec(value)?.[1] ?? null,
    token: /\btoken *= *["']([^"']+)/.exec(value)?.[1] ?? null,
  }));
}

export async function readOwnRegistries(root: string, env: NodeJS.ProcessEnv): Promise<Options> {
  const expanded = (text: string): string =>
    text.replace(
      /\$\{(\w+)(?::?-([^}]*))?\}|\$(\w+)/g,
      (whole, name, fallback, bare) => env[name ?? bare] || (fallback ?? whole),
    );
  const options: Options = {};
  for (const { scope, url, token } of (
    await Promise.all([fromYarnrc(root), fromBunfig(root), fromYarnrcYml(root)])
  ).flat()) {
    const address = url && expanded(url).replace(/\/?$/, "/");
    // That is Yarn's own way to the public registry.
    if (!address || URL.parse(address)?.host.endsWith(".yarnpkg.com")) continue;
    options[scope ? `@${scope}:registry` : "registry"] = address;
    if (token) options[`${address.replace(/^https?:/, "")}:_authToken`] = expanded(token);
  }
  return options;
}
