// A viewer whose lists are filled, with a stand-in for each network that a test asks for.
import { onTestFinished } from "vitest";
import { botJob } from "../../src/jobs/post-on-schedule.ts";
import { postPackage } from "../../src/jobs/post-package.ts";
import type { Log } from "../../src/runtime/observer.ts";
import type { PostKind } from "../../src/services/bot/pick.ts";
import { aPackage, type PackageBuilder } from "../builders/package.ts";
import { BlueskyStandIn } from "../stand-ins/social/bluesky.ts";
import { MastodonStandIn } from "../stand-ins/social/mastodon.ts";
import type { SocialStandIn } from "../stand-ins/social/social-stand-in.ts";
import { WebhookStandIn } from "../stand-ins/social/webhook.ts";
import { XStandIn } from "../stand-ins/social/x.ts";
import { startViewer, type ViewerOptions } from "../support/viewer.ts";

export const MINUTE = 60_000;
export const ALL_NETWORKS = ["x", "mastodon", "bluesky", "webhook"] as const;

const NETWORKS = { x: XStandIn, mastodon: MastodonStandIn, bluesky: BlueskyStandIn, webhook: WebhookStandIn };

type Network = keyof typeof NETWORKS;

export const linkTo = (path: string) => `https://stats.example.com${path}`;

export const aListed = (name: string, daily: number): PackageBuilder =>
  aPackage(name).description(`Made-up tools for ${name}.`).daily(daily);

/** The most downloaded first, and the newest last. */
export const threePackages = () => [
  aListed("fernwick", 3000).published("2021-01-01"),
  aListed("mossbank", 200).published("2022-01-01"),
  aListed("reedling", 10).published("2026-06-01"),
];

export async function startNetworks(names: readonly Network[]) {
  const started = await Promise.all(names.map((name) => new NETWORKS[name]().start()));
  onTestFinished(async () => void (await Promise.all(started.map((network) => network.close()))));
  return {
    ...(Object.fromEntries(names.map((name, index) => [name, started[index]])) as Record<
      Network,
      SocialStandIn
    >),
    botEnv: Object.assign({}, ...started.map((network) => network.env)) as Record<string, string>,
  };
}

/** Each line holds the message and every field, errors with their stacks. */
export function aLog(): Log & { lines: string[] } {
  const lines: string[] = [];
  const write = (fields: object, message: string) =>
    void lines.push(
      `${message} ${JSON.stringify(fields, (_, value) => (value instanceof Error ? value.stack : value))}`,
    );
  return { lines, debug: write, info: write, warn: write, error: write };
}

export const namesPostedTo = ({ posts }: SocialStandIn) => posts.map(({ body }) => body.name);

export async function startBot({
  networks = ["webhook"],
  packages = threePackages(),
  ...options
}: ViewerOptions & { networks?: readonly Network[] } = {}) {
  const started = await startNetworks(networks);
  const log = aLog();
  // A public address declares a proxy, behind which a registry's credentials need this.
  const env = {
    PKGSTATS_PUBLIC_URL: linkTo(""),
    PKGSTATS_ALLOW_ANONYMOUS: "on",
    ...started.botEnv,
    ...options.env,
  };
  const viewer = await startViewer({ ...options, packages, log, env });
  for (const { name } of packages.flat()) await viewer.api(`/packages/${name}`);
  await viewer.settle();
  let job: ReturnType<typeof botJob>;
  return {
    ...viewer,
    ...started,
    log,
    post: (kind: PostKind = "popular") => postPackage(viewer.ctx, { kind, linkTo }),
    /** What `serve` does each minute. */
    tick() {
      job ??= botJob(viewer.ctx, linkTo);
      return job.run(viewer.ctx);
    },
  };
}
