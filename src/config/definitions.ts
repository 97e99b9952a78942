// Every setting, once. Flags, variables, the config file and `--help` all come from this table.
import * as read from "./values.ts";

export interface Definition<T = unknown> {
  read: read.Reader<T>;
  help: string;
  /** Its value is never echoed. */
  secret?: boolean;
  /** Its flag takes no value. */
  toggle?: boolean;
}

const secret = (help: string): Definition<string> => ({ read: read.token, help, secret: true });
const service = (help: string): Definition<string> => ({ read: read.orOff(read.baseAddress), help });

export const DEFINITIONS = {
  host: { read: read.host, help: "address to listen on" },
  port: { read: read.number(0, 65_535, { whole: true }), help: "port to listen on; 0 picks a free one" },
  database: { read: read.database, help: "a file path or a postgres:// address", secret: true },
  registry: {
    read: read.address,
    help: "the default registry, instead of npm's configuration",
    secret: true,
  },
  publicStats: { read: read.onOff, help: "on or off: use the public downloads, changes and GitHub services" },
  downloadsUrl: service("the downloads service, or off"),
  changesUrl: service("the changes feed, or off"),
  osvUrl: service("OSV's API, for advisories and malware reports, or off"),
  githubUrl: service("the GitHub API, or off"),
  githubToken: secret("raises GitHub's limit from 60 to 5,000 requests an hour"),
  accountAnalyses: {
    read: read.number(0, 100_000, { whole: true }),
    help: "how many packages' code one refresh of an account reads",
  },
  privateScopes: { read: read.scopes, help: "scopes whose names go to no public service" },
  formerRegistries: {
    read: read.registries,
    help: "addresses that your private registries had before they moved",
  },
  upstreamRps: { read: read.number(0.001, 1_000_000), help: "requests a second to each upstream" },
  upstreamTimeoutSeconds: { read: read.number(0.05, 600), help: "how long an upstream may stay silent" },
  refreshMinutes: { read: read.number(0, 5_256_000), help: "age at which a package is revalidated" },
  cooldownDays: { read: read.number(0, 3650), help: "age below which a release is too new to take" },
  offline: { read: read.onOff, help: "serve the store and ask nobody", toggle: true },
  publicUrl: { read: read.baseAddress, help: "this site's address, for feeds, posts and tags" },
  accessToken: secret("needed to read anything"),
  adminToken: secret("needed to change anything"),
  allowAnonymous: {
    read: read.onOff,
    help: "serve a private registry without an access token",
    toggle: true,
  },
  rateLimit: {
    read: read.orOff(read.number(1, 10_000_000, { whole: true })),
    help: "requests a minute for each client, or off",
  },
  trustProxy: {
    read: read.proxies,
    help: "addresses or ranges of proxies whose X-Forwarded-For is believed",
  },
  indexTop: {
    read: read.number(0, 250_000, { whole: true }),
    help: "how many of the most downloaded packages are described in the background",
  },
  storeMaxMb: {
    read: read.orOff(read.number(1, 100_000_000)),
    help: "size above which the store evicts, or off",
  },
  logLevel: {
    read: read.oneOf("debug", "info", "warn", "error", "silent"),
    help: "how much the server logs",
  },
  aboutText: { read: read.text, help: "the owner's text on the About page" },
  sponsorText: { read: read.text, help: "the sponsor's line on the About page" },
  sponsorUrl: { read: read.address, help: "where the sponsor's line leads" },
  banner: { read: read.text, help: "a notice at the top of every page" },
  botSchedule: { read: read.text, help: "when the server posts, as cron in UTC" },
  botBlockList: { read: read.list, help: "names never posted; * matches anything" },
  botWebhookUrl: { read: read.address, help: "a Slack, Discord or plain JSON webhook", secret: true },
  botMastodonUrl: { read: read.baseAddress, help: "the Mastodon instance" },
  botMastodonToken: secret("a Mastodon token with write:statuses"),
  botBlueskyUrl: { read: read.baseAddress, help: "the Bluesky server" },
  botBlueskyHandle: { read: read.text, help: "the Bluesky account" },
  botBlueskyPassword: { read: read.text, help: "a Bluesky app password", secret: true },
  botXUrl: { read: read.baseAddress, help: "the X API" },
  botXApiKey: secret("the X app's key"),
  botXApiSecret: secret("the X app's secret"),
  botXAccessToken: secret("the X account's token"),
  botXAccessSecret: secret("the X account's token secret"),
  botXLink: { read: read.onOff, help: "on or off: put the link in posts to X, which costs more" },
} satisfies Record<string, Definition>;

export type SettingKey = keyof typeof DEFINITIONS;

/** What was set, before defaults. */
export type Given = { [Key in SettingKey]: ReturnType<(typeof DEFINITIONS)[Key]["read"]> | undefined };

export const SETTING_KEYS = Object.keys(DEFINITIONS) as SettingKey[];

export const flagOf = (key: SettingKey): string => `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

export const variableOf = (key: SettingKey): string =>
  `PKGSTATS_${key.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
