// Which package to post next.
import { DAY_MS } from "../../model/day.ts";
import type { PackageName } from "../../model/package/names.ts";
import { isPlaceholder, type LivePackage, type Manifest } from "../../model/package/package.ts";
import { asOfText, monthOf } from "../../model/search/summary.ts";
import { createPosts } from "../../store/records/posts.ts";
import type { PackagePost } from "../../upstream/social/destination.ts";
import { oneLine } from "../../upstream/social/inert-text.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { type Context, withFreshAnswers } from "../context.ts";
import { LONGEST_LIST, loadList } from "../discovery/lists.ts";
import { toCards } from "../downloads/cards.ts";
import { loadPackage } from "../package/record.ts";
import { deadlineIn } from "../resources/deadline.ts";
import { isBlocked } from "./block-list.ts";
import { BotError } from "./bot-error.ts";
import { type LinkTo, packageLink } from "./link.ts";
import { anonymousRecord, isOnDefaultRegistry, namesPrivateScope, signsIn } from "./public.ts";

export type PostKind = PackagePost["kind"];

export const POST_KINDS: readonly PostKind[] = ["popular", "newest", "random"];
export const REPOST_AFTER_MS = 90 * DAY_MS;

const MOST_UNANSWERED = 3;
const COUNTS_WAIT_MS = 20_000;

const isPostable = (ctx: Context, { version, description, deprecated }: Manifest): boolean =>
  !deprecated &&
  !isPlaceholder(version, description) &&
  oneLine(description ?? "").trim() !== "" &&
  !namesPrivateScope(ctx, description ?? "");

/** The list's names, less those that the store already rules out. */
async function candidates(ctx: Context, kind: PostKind): Promise<PackageName[]> {
  const { results } = await loadList(ctx, kind, LONGEST_LIST, null);
  const posted = await createPosts(ctx.store.db).subjectsAfter(ctx.now() - REPOST_AFTER_MS);
  const blocked = ctx.settings.botBlockList ?? [];
  return results
    .filter(({ version, description }) => description !== null || version === null)
    .map(({ name }) => name)
    .filter((name) => !posted.has(name) && !isBlocked(blocked, name) && isOnDefaultRegistry(ctx, name));
}

/** Asks the registry again, since a package may have been deprecated or taken down since it was listed. */
async function currentRecord(ctx: Context, name: PackageName): Promise<LivePackage | null> {
  if (signsIn(ctx)) return anonymousRecord(ctx, name);
  const lookup = await loadPackage(ctx, name, 0);
  if (lookup.status === "unavailable") throw new UpstreamError("unreachable", lookup.cause);
  if (lookup.status !== "found") return null;
  if (lookup.stale && !ctx.settings.offline)
    throw new UpstreamError("unreachable", lookup.refreshFailure ?? "The registry did not answer.");
  return lookup.value;
}

async function downloadsOf(
  ctx: Context,
  name: PackageName,
): Promise<Pick<PackagePost, "monthlyDownloads" | "downloadsAsOf">> {
  const entries = await ctx.store.packages.entries([name]);
  const [card] = await toCards(ctx, [...entries.values()], deadlineIn(COUNTS_WAIT_MS));
  const asOf = asOfText(card?.downloads);
  return { monthlyDownloads: card ? monthOf(card) : null, ...(asOf && { downloadsAsOf: asOf }) };
}

/** The list's packages that may be posted, in its order. Each is checked only when it is asked for. */
export async function* picks(outer: Context, kind: PostKind, linkTo: LinkTo): AsyncGenerator<PackagePost> {
  const ctx = withFreshAnswers(outer);
  const unanswered: UpstreamError[] = [];
  for (const name of await candidates(ctx, kind)) {
    if (ctx.stopping.aborted || unanswered.length === MOST_UNANSWERED) break;
    const record = await currentRecord(ctx, name).catch((error: unknown) => {
      if (!(error instanceof UpstreamError)) throw error;
      unanswered.push(error);
    });
    if (!record || !isPostable(ctx, record.latest)) continue;
    yield {
      type: "package",
      kind,
      name,
      version: record.latest.version,
      description: record.latest.description ?? "",
      ...(await downloadsOf(ctx, name)),
      url: packageLink(ctx, name, linkTo),
    };
  }
  if (unanswered[0])
    throw new BotError(
      `${unanswered[0].message} No package could be checked, so nothing was posted. Try again later.`,
    );
}

export async function emptyPool(ctx: Context, kind: PostKind): Promise<BotError> {
  const { pool } = await loadList(ctx, kind, 1, null);
  const state =
    pool === 0
      ? `The ${kind} list is empty.`
      : `Every package in the ${kind} list was posted in the last 90 days, or is blocked, private, deprecated or without a description.`;
  return new BotError(
    `${state} Add packages with pkgstats import <file>, or let pkgstats serve fill the lists with PKGSTATS_PUBLIC_STATS=on.`,
  );
}
