// What needs a maintainer, by task and by package. An account's page and the watchlist share it.
import type { ComponentChildren, VNode } from "preact";
import type { JudgedPackage } from "../../model/attention/judge.ts";
import { REASON_LABELS, type ReasonKind } from "../../model/attention/reasons.ts";
import type { Snooze } from "../../model/attention/snooze.ts";
import type { Task } from "../../model/attention/tasks.ts";
import { pageOf } from "../../model/paging.ts";
import { formatCount, formatDate, plural } from "../../model/text/format.ts";
import { links } from "../../model/text/links.ts";
import { listInWords } from "../../model/text/text.ts";
import { ActionLink, AttentionList, ReasonTag, ReasonText } from "./attention.tsx";
import { Pager } from "./controls.tsx";
import { Answer, Notice } from "./text.tsx";

const TASKS = { open: 5, most: 30 };
const PRESSING = { open: 5, page: 30 };
const MOST_NAMED = 6;

export const PackageLinks = ({ names }: { names: readonly string[] }): VNode => (
  <>
    {names.slice(0, MOST_NAMED).map((name, index) => (
      <>
        {index > 0 && ", "}
        <a href={links.package(name)}>{name}</a>
      </>
    ))}
    {names.length > MOST_NAMED && ` and ${formatCount(names.length - MOST_NAMED)} more`}
  </>
);

/** The first few of a list, and the rest folded. */
export function Folded<T>({
  all,
  open,
  children: list,
}: {
  all: readonly T[];
  open: number;
  children(some: readonly T[], offset: number): ComponentChildren;
}): VNode {
  return (
    <>
      {list(all.slice(0, open), 0)}
      {all.length > open && (
        <details class="more">
          <summary>{formatCount(all.length - open)} more</summary>
          {list(all.slice(open), open)}
        </details>
      )}
    </>
  );
}

const TaskLine = ({ task: { kind, title, gain, reason, action, packages } }: { task: Task }): VNode => (
  <li>
    <p>
      <span>
        <strong>{title}</strong>
        {gain && `: ${gain}`}
      </span>
      <ActionLink action={action} />
    </p>
    <p class="muted">
      <ReasonTag kind={kind} /> <PackageLinks names={packages} />: <ReasonText text={reason} />
    </p>
  </li>
);

/** The answer that leads an account's page and the watchlist. `pressing` comes most pressing first. */
export const StartWith = ({
  pressing,
  of,
}: {
  pressing: readonly JudgedPackage[];
  of: number;
}): VNode | null =>
  pressing[0] ? (
    <Answer tone="warn">
      {formatCount(pressing.length)} of {plural(of, "package")} {pressing.length === 1 ? "needs" : "need"}{" "}
      attention. Start with <a href={links.package(pressing[0].name)}>{pressing[0].name}</a>.
    </Answer>
  ) : null;

export const ByTask = ({ tasks }: { tasks: readonly Task[] }): VNode => (
  <section id="tasks">
    <div class="heading">
      <h2>Do this morning</h2>
      <p class="muted">
        {tasks.length > TASKS.most && `The first ${TASKS.most} of `}
        {plural(tasks.length, "task")}, most pressing first
      </p>
    </div>
    <Folded all={tasks.slice(0, TASKS.most)} open={TASKS.open}>
      {(some, offset) => (
        <ol class="tasks" start={offset > 0 ? offset + 1 : undefined}>
          {some.map((task) => (
            <TaskLine task={task} />
          ))}
        </ol>
      )}
    </Folded>
  </section>
);

interface ByPackageProps {
  /** Those with a reason, most pressing first. */
  pressing: readonly JudgedPackage[];
  of: number;
  page: number;
  href(page: number): string;
  /** Where to return after a snooze. `null` for a visitor who may not change things. */
  back: string | null;
}

export function ByPackage({ pressing, of, page, href, back }: ByPackageProps): VNode {
  const paging = { page, size: PRESSING.page };
  const first = (page - 1) * PRESSING.page;
  return (
    <section id="pressing">
      <div class="heading">
        <h2>Needs attention</h2>
        <p class="muted">
          {formatCount(pressing.length)} of {plural(of, "package")}, most pressing first
        </p>
      </div>
      <Folded all={pageOf(pressing, paging)} open={page > 1 ? PRESSING.page : PRESSING.open}>
        {(some, offset) => (
          <AttentionList
            packages={some}
            start={first + offset > 0 ? first + offset + 1 : undefined}
            back={back}
          />
        )}
      </Folded>
      <Pager {...paging} total={pressing.length} href={(to) => `${href(to)}#pressing`} />
    </section>
  );
}

/** `count` packages have a GitHub repository that the allowance did not reach. */
export const TokenNote = ({ count, isOperator }: { count: number; isOperator: boolean }): VNode | null =>
  count > 0 ? (
    <p class="muted">
      Without a token, GitHub allows 60 requests an hour, which go to the most used packages. A token
      {isOperator && " in PKGSTATS_GITHUB_TOKEN"} would add unanswered issues and unreleased commits for{" "}
      {plural(count, "more package")}.
    </p>
  ) : null;

export function snoozeInWords({ kind, until, items }: Snooze): string {
  const ids = items?.map(({ id }) => id) ?? [];
  if (kind === "unexpected-release" && ids.length > 0) return `${listInWords(ids)} marked as yours`;
  const count = ids.length > 1 ? ` (${plural(ids.length, "item")})` : "";
  return `${REASON_LABELS[kind as ReasonKind]}${count}, until ${formatDate(until)}`;
}

/** Confirms the snooze that the visitor has just given. */
export const SnoozedNotice = ({ snooze }: { snooze: Snooze | undefined }): VNode | null =>
  snooze ? (
    <Notice tone="good">
      {snooze.kind === "unexpected-release" ? "Noted" : "Snoozed"} for {snooze.name}: {snoozeInWords(snooze)}.
      Anything new will still show. <a href="/watchlist#snoozed">Undo it on the watchlist</a>.
    </Notice>
  ) : null;
