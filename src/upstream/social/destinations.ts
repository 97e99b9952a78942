// Turns the bot's settings into destinations. A network's client is loaded only if it is configured.
import { InputError } from "../../model/input-error.ts";
import type { NpmOptions } from "../../model/package/registries.ts";
import type { Destination } from "./destination.ts";
import type { Transport } from "./transport.ts";

export interface DestinationSettings {
  botWebhookUrl?: string;
  botMastodonUrl?: string;
  botMastodonToken?: string;
  botBlueskyUrl?: string;
  botBlueskyHandle?: string;
  botBlueskyPassword?: string;
  botXUrl?: string;
  botXApiKey?: string;
  botXApiSecret?: string;
  botXAccessToken?: string;
  botXAccessSecret?: string;
  botXLink?: boolean;
}

type Key = Exclude<keyof DestinationSettings, "botXLink">;

const TIMEOUT_MS = 30_000;

const DEFAULTS: Partial<Record<Key, string>> = {
  botXUrl: "https://api.x.com",
  botBlueskyUrl: "https://bsky.social",
};

const variableOf = (key: Key): string => `PKGSTATS_${key.replace(/[A-Z]/g, "_$&").toUpperCase()}`;

// These messages never quote the value: it may be a secret.
function check(key: Key, value: string): string {
  if (key.endsWith("Url") && !(/^https?:\/\//i.test(value) && URL.canParse(value))) {
    throw new InputError(`${variableOf(key)} must be an address that starts with https:// or http://.`);
  }
  if (/(Token|Key|Secret)$/.test(key) && /[^!-~]/.test(value)) {
    throw new InputError(`${variableOf(key)} holds a space or a character that no key has. Copy it again.`);
  }
  return value;
}

/** All of one network's settings, or null if none is set. */
function readNetwork<K extends Key>(
  network: string,
  settings: DestinationSettings,
  keys: K[],
): Record<K, string> | null {
  const values = keys.map((key) => ({ key, value: settings[key]?.trim() || DEFAULTS[key] }));
  if (values.every(({ key, value }) => value === DEFAULTS[key])) return null;
  const missing = values.filter(({ value }) => !value).map(({ key }) => variableOf(key));
  if (missing.length > 0) {
    throw new InputError(`To post to ${network}, also set ${new Intl.ListFormat("en-GB").format(missing)}.`);
  }
  const entries = values.map(({ key, value = "" }) => [key, check(key, value)]);
  return Object.fromEntries(entries) as Record<K, string>;
}

type Connect = (transport: Transport) => Promise<Destination>;

function configured(settings: DestinationSettings): Connect[] {
  const x = readNetwork("X", settings, [
    "botXUrl",
    "botXApiKey",
    "botXApiSecret",
    "botXAccessToken",
    "botXAccessSecret",
  ]);
  const mastodon = readNetwork("Mastodon", settings, ["botMastodonUrl", "botMastodonToken"]);
  const bluesky = readNetwork("Bluesky", settings, [
    "botBlueskyUrl",
    "botBlueskyHandle",
    "botBlueskyPassword",
  ]);
  const webhook = readNetwork("a webhook", settings, ["botWebhookUrl"]);
  const { botXLink = true } = settings;
  const networks: (Connect | null)[] = [
    x && (async (via) => (await import("./x.ts")).xDestination({ ...x, botXLink }, via)),
    mastodon && (async (via) => (await import("./mastodon.ts")).mastodonDestination(mastodon, via)),
    bluesky && (async (via) => (await import("./bluesky.ts")).blueskyDestination(bluesky, via)),
    webhook && (async (via) => (await import("./webhook.ts")).webhookDestination(webhook.botWebhookUrl, via)),
  ];
  return networks.filter((connect) => connect !== null);
}

/** Loads no client. Throws an `InputError` if a network's settings are incomplete or malformed. */
export const hasDestinations = (settings: DestinationSettings): boolean => configured(settings).length > 0;

/** Contacts nobody. Rejects where `hasDestinations` throws. */
export const createDestinations = async (
  settings: DestinationSettings,
  npm: NpmOptions,
  { timeoutMs = TIMEOUT_MS }: { timeoutMs?: number } = {},
): Promise<Destination[]> => Promise.all(configured(settings).map((connect) => connect({ npm, timeoutMs })));
