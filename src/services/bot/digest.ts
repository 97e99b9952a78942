// The week's changes of an account as lines of text, with nothing private in them.
import { CHANGE_LABELS, type Change, foldChanges } from "../../model/attention/changes.ts";
import { needingAttention } from "../../model/attention/order.ts";
import { dayOf, mondayOf } from "../../model/day.ts";
import { causeOf } from "../../model/lookup.ts";
import type { AccountName } from "../../model/package/names.ts";
import { listInWords } from "../../model/text/text.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { type Account, loadAccount } from "../account/account.ts";
import { type Context, isPrivateScope, withFreshAnswers } from "../context.ts";
import { NO_DEADLINE } from "../resources/deadline.ts";
import { BotError } from "./bot-error.ts";
import { createRedactor, type Redactor } from "./redact.ts";

const FIRST_WEEK = "This is the first week on record, so there is nothing to compare it with yet.";
const WITHHELD = "see the dashboard";

const notPublic = (name: AccountName): BotError =>
  new BotError(
    `@${name} has no package that the default registry serves without credentials, and private names are never posted. Read its changes on its dashboard.`,
  );

async function hasPublicPackage({ packages }: Account, redactor: Redactor): Promise<boolean> {
  for (const { name } of packages) if (await redactor.isPublic(name)) return true;
  return false;
}

type Told = Pick<Change, "type" | "name" | "text">;

const standingReasons = ({ packages }: Account): Told[] =>
  needingAttention(packages).flatMap(({ name, attention }) =>
    (attention?.reasons ?? []).map(({ text }): Told => ({ type: "new", name, text })),
  );

async function linesOf(ctx: Context, account: Account): Promise<string[]> {
  const redactor = createRedactor(ctx);
  if (account.packages.length > 0 && !(await hasPublicPackage(account, redactor)))
    throw notPublic(account.name);
  const told: Told[] = [];
  for (const { type, name, text } of account.changes?.changes ?? standingReasons(account)) {
    if (await redactor.isPublic(name))
      told.push({ type, name, text: (await redactor.namesOnlyPublic(text)) ? text : WITHHELD });
  }
  const lines = foldChanges(told).map(
    ({ type, names, text }) => `${listInWords(names)} (${CHANGE_LABELS[type].toLowerCase()}): ${text}`,
  );
  return account.changes ? lines : [FIRST_WEEK, ...lines];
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
