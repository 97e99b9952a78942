// Turns the bot's settings into destinations. A network's client is loaded only if it is configured.
import { InputError } from "../../model/input-error.ts";
import type { Destination } from "./destination.ts";

export interface DestinationSettings {
  botWebhookUrl: string | undefined;
  botMastodonUrl: string | undefined;
  botMastodonToken: string | undefined;
  botBlueskyUrl: string | undefined;
  botBlueskyHandle: string | undefined;
  botBlueskyPassword: string | undefined;
  botXUrl: string | undefined;
  botXApiKey: string | undefined;
  botXApiSecret: string | undefined;
  botXAccessToken: string | undefined;
  botXAccessSecret: string | undefined;
  botXLink: boolean;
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

/** Contacts nobody. Throws an `InputError` if a network's settings are incomplete or malformed. */
export async function createDestinations(
  settings: DestinationSettings,
  { timeoutMs = TIMEOUT_MS }: { timeoutMs?: number } = {},
): Promise<Destination[]> {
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

  return [
    x && (await import("./x.ts")).xDestination({ ...x, botXLink: settings.botXLink }, timeoutMs),
    mastodon && (await import("./mastodon.ts")).mastodonDestination(mastodon, timeoutMs),
    bluesky && (await import("./bluesky.ts")).blueskyDestination(bluesky, timeoutMs),
    webhook && (await import("./webhook.ts")).webhookDestination(webhook.botWebhookUrl, timeoutMs),
  ].filter((destination) => destination !== null);
}
