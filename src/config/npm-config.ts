// The user's npm configuration: registries, scopes, credentials and proxy.
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import Config from "@npmcli/config";
import npmDefinitions from "@npmcli/config/lib/definitions/index.js";
import type { NpmOptions, Registries } from "../model/package/registries.ts";
import { SettingError, type Sources } from "./sources.ts";

const { definitions, flatten, shorthands } = npmDefinitions;

export const PUBLIC_REGISTRY = new URL(definitions.registry.default).href;

function decoded(credentials: string, key: string): string {
  try {
    return decodeURIComponent(credentials);
  } catch {
    throw new SettingError(`The user or password in the address of ${key} has a stray %. Write it as %25.`);
  }
}

/** Gives the address a closing slash, and moves a user and password out of it so that it is safe to show. */
function registryAddress(address: unknown, key: string, options: NpmOptions): string {
  const url = URL.parse(String(address).replace(/\/*$/, "/"));
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new SettingError(
      `${key} in npm's configuration must be an address that starts with http:// or https://.`,
    );
  }
  if (url.username) {
    const pair = decoded(`${url.username}:${url.password}`, key);
    options[`//${url.host}${url.pathname}:_auth`] = Buffer.from(pair).toString("base64");
  }
  return url.origin + url.pathname;
}

async function loadConfig({ env, cwd }: Sources, flags: string[] = []): Promise<Config> {
  const config = new Config({
    definitions,
    flatten,
    shorthands,
    npmPath: dirname(fileURLToPath(import.meta.url)),
    argv: ["", "", ...flags],
    // Loading writes to this object.
    env: { ...env },
    cwd,
  });
  await config.load();
  return config;
}

/** What a project's own files say, unless a variable overrules it. */
async function projectOptions(sources: Sources): Promise<NpmOptions> {
  if (!sources.project) return {};
  const root = resolve(sources.cwd, sources.project.root);
  const config = await loadConfig({ ...sources, cwd: root }, ["--prefix", root]);
  const own = Object.entries({ ...config.data.get("project")?.data, ...sources.project.options });
  return flatten(Object.fromEntries(own.filter(([key]) => config.find(key) !== "env")));
}

export async function loadRegistries(sources: Sources, override: string | undefined): Promise<Registries> {
  const config = await loadConfig(sources);
  const options: NpmOptions = { ...config.flat, ...(await projectOptions(sources)) };
  // Flattening turns this into a date.
  options.minReleaseAge = config.get("min-release-age");
  const scoped = new Map<string, string>();
  for (const [key, value] of Object.entries(options)) {
    const scope = /^@(.+):registry$/.exec(key)?.[1];
    if (scope) scoped.set(scope.toLowerCase(), registryAddress(value, key, options));
  }
  return { main: registryAddress(override ?? options.registry, "registry", options), scoped, options };
}
