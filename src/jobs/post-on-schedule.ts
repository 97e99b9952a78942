// Posts at each time of BOT_SCHEDULE, taking the three kinds in turn.
import { Cron } from "croner";
import { SettingError } from "../config/sources.ts";
import { quote } from "../model/input-error.ts";
import { BotError } from "../services/bot/bot-error.ts";
import { type LinkTo, linkAdvice } from "../services/bot/link.ts";
import { emptyPool, POST_KINDS, type PostKind } from "../services/bot/pick.ts";
import { resendUnknown } from "../services/bot/resend.ts";
import type { BotReport } from "../services/bot/run.ts";
import type { Context } from "../services/context.ts";
import { createPosts } from "../store/records/posts.ts";
import type { Destination } from "../upstream/social/destination.ts";
import { createDestinations, hasDestinations } from "../upstream/social/destinations.ts";
import { postFirstUnclaimed } from "./post-package.ts";
import type { Job } from "./runner.ts";

export interface BotJob extends Job {
  /** The job also runs at these times, so that a post need not wait for its next tick. */
  postsAt: string | undefined;
}

interface Bot {
  times: Cron;
  linkTo: LinkTo;
  connect(): Promise<Destination[]>;
}

const KEY_PREFIX = "schedule ";

// A restart or a short outage loses no post. Anything older is dropped, so that nothing piles up.
const LATEST_POST_MS = 10 * 60_000;

function parseSchedule(pattern: string): Cron {
  try {
    // croner would read text with a colon as a single date.
    const times = pattern.includes(":") ? null : new Cron(pattern, { utcOffset: 0 });
    if (times?.nextRun()) return times;
  } catch {
    // Refused below, like a pattern that never comes round.
  }
  throw new SettingError(
    `PKGSTATS_BOT_SCHEDULE is ${quote(pattern)}, which is not a cron schedule that ever comes round. For 09:00 and 17:00 UTC, write "0 9,17 * * *".`,
  );
}

/** The last scheduled time, if it is recent enough to post for. */
function dueTime(times: Cron, now: number): Date | null {
  let due: Date | null = null;
  let next = times.nextRun(new Date(now - LATEST_POST_MS));
  for (; next && next.getTime() <= now; next = times.nextRun(next)) due = next;
  return due;
}

function kindsAfter(last: string | undefined): PostKind[] {
  const first = POST_KINDS.indexOf(last as PostKind) + 1;
  return [...POST_KINDS.slice(first), ...POST_KINDS.slice(0, first)];
}

function logReport({ log }: Context, { deliveries }: BotReport): void {
  for (const { subject, destination, status, url, cause } of deliveries) {
    if (status === "sent") log.info({ destination, post: url }, `Posted ${subject} to ${destination}.`);
    else log.warn({ destination, status }, `Posting ${subject}: ${cause}`);
  }
}

async function postIfDue(ctx: Context, { times, linkTo, connect }: Bot): Promise<void> {
  const due = dueTime(times, ctx.now());
  if (!due) return;
  const key = KEY_PREFIX + due.toISOString();
  const last = await createPosts(ctx.store.db).lastWithPrefix(KEY_PREFIX);
  if (last && last.key >= key) return;
  // A list with nothing left, or whose packages cannot be checked, gives its turn to the next.
  let trouble: BotError | undefined;
  for (const kind of kindsAfter(last?.kind)) {
    try {
      const result = await postFirstUnclaimed(ctx, { key, kind, linkTo, destinations: await connect() });
      if (typeof result === "object") logReport(ctx, result);
      if (result !== "empty") return;
    } catch (error) {
      if (!(error instanceof BotError)) throw error;
      trouble = error;
    }
  }
  throw trouble ?? (await emptyPool(ctx, "random"));
}

/** `null` while there is nowhere to post. Throws an `InputError` that names a wrong setting. */
export function botJob(outer: Context, linkTo: LinkTo): BotJob | null {
  const { settings, log } = outer;
  const times = settings.botSchedule ? parseSchedule(settings.botSchedule) : null;
  const canPost = hasDestinations(settings) && !settings.offline;
  if (times && !canPost)
    log.warn(
      {},
      `PKGSTATS_BOT_SCHEDULE is set, but the bot is silent: ${settings.offline ? "PKGSTATS_OFFLINE is on" : "no destination is set"}.`,
    );
  if (!canPost) return null;
  if (times) for (const advice of linkAdvice(outer)) log.warn({}, advice);

  // The clients load at first use, and then stay: Bluesky allows few sign-ins.
  let destinations: Promise<Destination[]> | undefined;
  const connect = (): Promise<Destination[]> =>
    (destinations ??= createDestinations(settings, settings.registries.options));
  return {
    name: "bot",
    cron: "* * * * *",
    postsAt: settings.botSchedule,
    async run(ctx) {
      await resendUnknown(ctx, connect);
      if (times) await postIfDue(ctx, { times, linkTo, connect });
    },
  };
}
