// The settings that the program runs on: what was given, with defaults worked out.
import { createHash } from "node:crypto";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import envPaths from "env-paths";
import { allRegistries, hasCredentials, type Registries } from "../model/package/registries.ts";
import type { Given } from "./definitions.ts";
import { loadRegistries, PUBLIC_REGISTRY } from "./npm-config.ts";
import { readGiven, type Sources } from "./sources.ts";

interface Resolved {
  host: string;
  port: number;
  database: string;
  registries: Registries;
  publicRegistry: string;
  publicStats: boolean;
  /** `null` is off. */
  downloadsUrl: string | null;
  changesUrl: string | null;
  githubUrl: string | null;
  osvUrl: string | null;
  privateScopes: string[];
  /** Whether any registry is read with credentials. */
  usesCredentials: boolean;
  /** Whether the store may hold packages that are not public. */
  holdsPrivate: boolean;
  /** Whether scripts on other sites may read the API. */
  openToOtherSites: boolean;
  refreshMs: number;
  upstreamTimeoutMs: number;
  cooldownDays: number;
  accountAnalyses: number;
  offline: boolean;
  rateLimit: number | null;
  storeMaxBytes: number | null;
  indexTop: number;
  botXLink: boolean;
}

export type Settings = Omit<Given, keyof Resolved> & Resolved;

const DEFAULT_COOLDOWN_DAYS = 3;
const GITHUB_API = "https://api.github.com";
const DEFAULT_ACCOUNT_ANALYSES = 20;
const DEFAULT_RATE_LIMIT = 600;
const DEFAULT_INDEX_TOP = 20_000;
const DEFAULT_STORE_MAX_MB = 4000;

export const isLoopback = (host: string): boolean =>
  /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

function publicServices(): Record<"downloads" | "changes" | "github", string> {
  const { origin } = new URL(PUBLIC_REGISTRY);
  return {
    downloads: origin.replace("//registry.", "//api."),
    changes: origin.replace("//registry.", "//replicate.").replace(/\.\w+$/, ".com"),
    github: GITHUB_API,
  };
}

/** Each registry gets its own file, so that one's packages never show up as another's. */
function defaultDatabase(registry: string): string {
  const suffix =
    registry === PUBLIC_REGISTRY ? "" : `-${createHash("sha256").update(registry).digest("hex").slice(0, 8)}`;
  return join(envPaths("pkgstats", { suffix: "" }).data, `store${suffix}.db`);
}

/** A shell expands `~` in few of the places that a setting can come from. */
const absolutePath = (path: string, { env, cwd }: Sources): string =>
  resolve(
    cwd,
    path.replace(/^~(?=[/\\])/, () => env.HOME ?? homedir()),
  );

const npmCooldownDays = ({ options: { minReleaseAge } }: Registries): number | null =>
  typeof minReleaseAge === "number" && minReleaseAge >= 0 ? minReleaseAge : null;

const unlessOff = <T>(value: T | "off"): T | null => (value === "off" ? null : value);

/** These were set for other tools, so they go to GitHub's own API and to no other address. */
const usualGithubToken = ({ env }: Sources): string | undefined =>
  [env.GH_TOKEN, env.GITHUB_TOKEN]
    .map((token) => token?.trim())
    .find((token) => /^[!-~]+$/.test(token ?? ""));

export async function loadSettings(sources: Sources): Promise<Settings> {
  const given = readGiven(sources);
  const registries = await loadRegistries(sources, given.registry);
  const host = given.host ?? "127.0.0.1";
  const publicStats = given.publicStats ?? registries.main === PUBLIC_REGISTRY;
  const defaults = publicStats ? publicServices() : { downloads: "off", changes: "off", github: "off" };
  const ownScopes = [...registries.scoped]
    .filter(([, url]) => url !== PUBLIC_REGISTRY)
    .map(([scope]) => scope);
  const privateScopes = [...new Set([...ownScopes, ...(given.privateScopes ?? [])])];
  const usesCredentials =
    Boolean(registries.options.cert) ||
    allRegistries(registries).some((registry) => hasCredentials(registries, registry));
  const holdsPrivate = usesCredentials || privateScopes.length > 0;
  const downloadsUrl = unlessOff(given.downloadsUrl ?? defaults.downloads);
  const githubUrl = unlessOff(given.githubUrl ?? defaults.github);
  // A company's registry may need no token inside its network. Its names go to no downloads service.
  const knownPublic = registries.main === PUBLIC_REGISTRY || publicStats || downloadsUrl !== null;
  const servesOthers = !isLoopback(host) || given.trustProxy !== undefined;
  const database = given.database ?? defaultDatabase(registries.main);
  const storeMaxMb = unlessOff(given.storeMaxMb ?? DEFAULT_STORE_MAX_MB);
  return {
    ...given,
    host,
    port: given.port ?? 3000,
    database: database.includes("://") ? database : absolutePath(database, sources),
    registries,
    publicRegistry: PUBLIC_REGISTRY,
    publicStats,
    downloadsUrl,
    osvUrl: unlessOff(given.osvUrl ?? (publicStats ? "https://api.osv.dev" : "off")),
    changesUrl: unlessOff(given.changesUrl ?? defaults.changes),
    githubUrl,
    githubToken: given.githubToken ?? (githubUrl === GITHUB_API ? usualGithubToken(sources) : undefined),
    privateScopes,
    usesCredentials,
    holdsPrivate,
    openToOtherSites: knownPublic && !holdsPrivate && !given.accessToken,
    accountAnalyses: given.accountAnalyses ?? DEFAULT_ACCOUNT_ANALYSES,
    refreshMs: (given.refreshMinutes ?? 15) * 60_000,
    upstreamTimeoutMs: (given.upstreamTimeoutSeconds ?? 10) * 1000,
    cooldownDays: given.cooldownDays ?? npmCooldownDays(registries) ?? DEFAULT_COOLDOWN_DAYS,
    offline: given.offline ?? false,
    rateLimit: unlessOff(given.rateLimit ?? (servesOthers ? DEFAULT_RATE_LIMIT : "off")),
    indexTop: given.indexTop ?? (publicStats ? DEFAULT_INDEX_TOP : 0),
    storeMaxBytes: storeMaxMb && storeMaxMb * 1_000_000,
    botXLink: given.botXLink ?? true,
  };
}
