// The week's changes of an account as lines of text, with nothing private in them.
import { CHANGE_LABELS, type Change } from "../../model/attention/changes.ts";
import { dayOf, mondayOf } from "../../model/day.ts";
import { causeOf } from "../../model/lookup.ts";
import type { AccountName, PackageName } from "../../model/package/names.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { type Account, loadAccount } from "../account/account.ts";
import { type Context, isPrivateScope, withFreshAnswers } from "../context.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";
import { BotError } from "./bot-error.ts";
import { isPublic, namesPrivateScope } from "./public.ts";

type Check = (name: PackageName) => Promise<boolean>;

const FIRST_WEEK = "This is the first week on record, so there is nothing to compare it with yet.";
const WITHHELD = "see the dashboard";
const NAME_LIKE = /(?:@[\w.~-]+\/)?[\w.~-]*\w/g;

const notPublic = (name: AccountName): BotError =>
  new BotError(
    `@${name} has no package that the default registry serves without credentials, and private names are never posted. Read its changes on its dashboard.`,
  );

function checkingOnce(ctx: Context): Check {
  const answers = new Map<PackageName, Promise<boolean>>();
  return (name) => {
    const answer = answers.get(name) ?? isPublic(ctx, name);
    answers.set(name, answer);
    return answer;
  };
}

/** A public package's reason can name a private dependency. */
async function namesOnlyPublic(ctx: Context, text: string, check: Check): Promise<boolean> {
  if (namesPrivateScope(ctx, text)) return false;
  const known = await ctx.store.packages.entries((text.match(NAME_LIKE) ?? []) as PackageName[]);
  for (const { name } of known.values()) if (!(await check(name))) return false;
  return true;
}

async function hasPublicPackage({ packages }: Account, check: Check): Promise<boolean> {
  for (const { name } of packages) if (await check(name)) return true;
  return false;
}

const standingReasons = ({ packages }: Account): Change[] =>
  packages
    .toSorted((a, b) => (b.attention?.score ?? 0) - (a.attention?.score ?? 0))
    .flatMap(({ name, attention }) =>
      (attention?.reasons ?? []).map(({ text }): Change => ({ type: "new", name, text })),
    );

async function linesOf(ctx: Context, account: Account): Promise<string[]> {
  const check = checkingOnce(ctx);
  if (account.packages.length > 0 && !(await hasPublicPackage(account, check))) throw notPublic(account.name);
  const lines = account.changes ? [] : [FIRST_WEEK];
  for (const { type, name, text } of account.changes?.changes ?? standingReasons(account)) {
    if (!(await check(name))) continue;
    lines.push(
      `${name} (${CHANGE_LABELS[type].toLowerCase()}): ${(await namesOnlyPublic(ctx, text, check)) ? text : WITHHELD}`,
    );
  }
  return lines;
}

/** Refreshes the account first. In its first week, the reasons that stand take the place of changes. */
export async function digestLines(ctx: Context, name: AccountName): Promise<string[]> {
  if (isPrivateScope(ctx, name)) throw notPublic(name);
  const account = await loadAccount(withFreshAnswers(ctx), name, NO_DEADLINE);
  if (account.status !== "found") throw new BotError(causeOf(account));
  const outdated = account.value.changes && account.value.changes.week !== mondayOf(dayOf(ctx.now()));
  if ((account.stale || outdated) && !ctx.settings.offline)
    throw new BotError(
      `@${name} could not be refreshed, so no digest was sent. ${account.refreshFailure ?? "Try again later."}`,
    );
  return linesOf(ctx, account.value).catch((error: unknown) => {
    if (!(error instanceof UpstreamError)) throw error;
    throw new BotError(
      `${error.message} Its packages could not be checked, so no digest was sent. Try again later.`,
    );
  });
}
