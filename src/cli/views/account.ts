import { CHANGE_LABELS } from "../../model/attention/changes.ts";
import type { AccountOrder } from "../../model/attention/order.ts";
import type { Paging } from "../../model/paging.ts";
import { formatDate, plural } from "../../model/text/format.ts";
import type { AccountAnswer } from "../../services/answers/account.ts";
import { labelled, wrapped } from "../output/layout.ts";
import { paragraphs } from "../output/screen.ts";
import { dim, joined, type Line, stacked, strong, warn } from "../output/text.ts";
import { pagingNote } from "./cards.ts";
import { downloadFacts, weeklyChart } from "./figures.ts";
import { judgedTable, uncheckedNote } from "./judged.ts";

const TYPES = { user: "user", org: "organisation" };
const MOST_CHANGES = 8;

function changesBlock({ changes: week }: AccountAnswer, width: number): Line[] {
  if (!week || week.changes.length === 0) return [];
  const more = week.changes.length - MOST_CHANGES;
  return [
    ...wrapped(strong(`Since ${formatDate(week.since)}`), width),
    ...labelled(
      week.changes
        .slice(0, MOST_CHANGES)
        .map(({ type, name, text }) => [CHANGE_LABELS[type], `${name}: ${text}`]),
      width,
    ),
    ...wrapped(more > 0 && dim(`and ${plural(more, "more change")}`), width),
  ];
}

export function accountView(
  account: AccountAnswer,
  request: AccountOrder & Paging,
  now: number,
  width: number,
): Line[] {
  const { name, type, total, packages, uncounted, downloads, complete } = account;
  // An outage is on the same days for every package.
  const sparkline = packages.find((each) => each.sparkline)?.sparkline ?? null;
  const filtered = Boolean(request.filter || request.reason);
  const none = filtered ? "None of its packages matches." : "It has no packages.";
  const notes = paragraphs(
    total === 0 ? none : pagingNote(total, request),
    uncheckedNote(packages),
    downloads && uncounted > 0 && warn(`The totals lack the downloads of ${plural(uncounted, "package")}.`),
    !complete && warn("This registry keeps no list of an account's packages, so some may be missing."),
  );
  return stacked(
    wrapped(joined([strong(`@${name}`), dim(type && TYPES[type])]), width),
    weeklyChart(account.points, width),
    labelled(downloadFacts({ ...account, sparkline }, "No counts are known."), width),
    judgedTable(packages, now, width),
    request.page === 1 && !filtered && changesBlock(account, width),
    notes(width),
  );
}
