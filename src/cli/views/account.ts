import { CHANGE_LABELS, foldChanges } from "../../model/attention/changes.ts";
import type { AccountOrder } from "../../model/attention/order.ts";
import type { Paging } from "../../model/paging.ts";
import { formatAge, formatDate, plural } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import type { AccountAnswer } from "../../services/answers/account.ts";
import { labelled, wrapped } from "../output/layout.ts";
import { paragraphs } from "../output/screen.ts";
import { dim, joined, type Line, stacked, strong, warn } from "../output/text.ts";
import { pagingNote } from "./cards.ts";
import { downloadFacts, weeklyChart } from "./figures.ts";
import { judgedTable, taskList, uncheckedNote } from "./judged.ts";

const TYPES = { user: "user", org: "organisation" };
const MOST_CHANGES = 20;
const HOUR_MS = 3_600_000;

function changesBlock({ changes: week }: AccountAnswer, width: number): Line[] {
  if (!week || week.changes.length === 0) return [];
  const lines = foldChanges(week.changes);
  const more = lines.length - MOST_CHANGES;
  return [
    ...wrapped(strong(`Since ${formatDate(week.since)}`), width),
    ...labelled(
      lines
        .slice(0, MOST_CHANGES)
        .map(({ type, names, text }) => [CHANGE_LABELS[type], `${listInWords(names)}: ${text}`]),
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
  const { name, type, total, packages, uncounted, ahead, downloads, complete, checkedAt, awaitingToken } =
    account;
  // An outage is on the same days for every package.
  const sparkline = packages.find((each) => each.sparkline)?.sparkline ?? null;
  const filtered = Boolean(request.filter || request.reason);
  const none = filtered ? "None of its packages matches." : "It has no packages.";
  const notes = paragraphs(
    total === 0 ? none : pagingNote(total, request),
    uncheckedNote(packages),
    awaitingToken > 0 &&
      dim(
        `A token in PKGSTATS_GITHUB_TOKEN would add issues and commits for ${plural(awaitingToken, "more package")}.`,
      ),
    checkedAt && now - Date.parse(checkedAt) >= HOUR_MS && warn(`Last checked ${formatAge(checkedAt, now)}.`),
    ahead > 0 && warn(`The totals end on an earlier day than the figures of ${plural(ahead, "package")}.`),
    downloads && uncounted > 0 && warn(`The totals lack the downloads of ${plural(uncounted, "package")}.`),
    !complete && warn("This registry keeps no list of an account's packages, so some may be missing."),
  );
  return stacked(
    wrapped(joined([strong(`@${name}`), dim(type && TYPES[type])]), width),
    request.page === 1 && !filtered && taskList(account.tasks, width),
    weeklyChart(account.points, width),
    labelled(downloadFacts({ ...account, sparkline }, "No counts are known."), width),
    judgedTable(packages, now, width),
    request.page === 1 && !filtered && changesBlock(account, width),
    notes(width),
  );
}
