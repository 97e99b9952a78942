import type { VNode } from "preact";
import { needingAttention } from "../../../model/attention/order.ts";
import type { Snooze } from "../../../model/attention/snooze.ts";
import { lastDayOf } from "../../../model/downloads/window.ts";
import { formatAge, formatCount, formatDate, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { Account } from "../../../services/account/account.ts";
import { ByPackage, ByTask, SnoozedNotice, StartWith, TokenNote } from "../../components/agenda.tsx";
import { UncheckedNote } from "../../components/attention.tsx";
import { WatchButton } from "../../components/controls.tsx";
import { type Embed, Embeds } from "../../components/embeds.tsx";
import { DownloadFiguresPanel } from "../../components/figures.tsx";
import { Live, Loading, Notice } from "../../components/text.tsx";
import { AccountPackages, type AccountQuery, accountHref } from "./account-packages.tsx";
import { WhatChanged } from "./what-changed.tsx";

const TYPES = { user: "User", org: "Organisation" };

interface Props {
  account: Account;
  query: AccountQuery;
  watched: boolean;
  mayChange: boolean;
  /** The snooze that the visitor has just given. */
  snoozed: Snooze | undefined;
  embeds: readonly Embed[];
  /** Why there would be no counts. */
  noCounts: string;
  refreshFailure?: string;
  fetchedAt: number;
  now: number;
}

function NeedsAttention({
  account,
  query,
  mayChange,
}: Pick<Props, "account" | "query" | "mayChange">): VNode {
  const { name, packages, tasks, pending, outdated, awaitingToken } = account;
  const pressing = needingAttention(packages);
  const allRead = !outdated && packages.every(({ attention }) => attention?.unchecked.length === 0);
  return (
    <>
      {pressing.length > 0 ? (
        <>
          <ByTask tasks={tasks} />
          <ByPackage
            pressing={pressing}
            of={packages.length}
            page={query.pressing}
            href={(to) => accountHref(name, { ...query, pressing: to })}
            back={mayChange ? accountHref(name, query) : null}
          />
        </>
      ) : (
        <>
          <h2>Needs attention</h2>
          {pending > 0 ? (
            <Loading>Nothing so far.</Loading>
          ) : (
            <p class="empty">
              {allRead ? "Nothing needs you today." : "Nothing turned up in what could be checked."}
            </p>
          )}
        </>
      )}
      {pending === 0 && <UncheckedNote packages={packages} />}
      {pending === 0 && <TokenNote count={awaitingToken.length} isOperator={mayChange} />}
    </>
  );
}

function Progress({ account, now }: Pick<Props, "account" | "now">): VNode | null {
  const { packages, pending, checkedAt, outdated } = account;
  const age = outdated && checkedAt !== null && `This was last checked ${formatAge(checkedAt, now)}. `;
  if (pending === 0) return age ? <Notice tone="warn">{age}</Notice> : null;
  const done = packages.length - pending;
  return (
    <p class="notice progress">
      <progress value={done} max={packages.length} aria-label="Packages checked" /> {age}Checked{" "}
      {formatCount(done)} of {plural(packages.length, "package")}. The rest will fill in.
    </p>
  );
}

function Totals({ account, noCounts }: Pick<Props, "account" | "noCounts">): VNode {
  const { name, downloads, growth, series, uncounted, ahead, pending, packages } = account;
  if (!downloads) {
    if (pending > 0) return <Loading>Counting downloads…</Loading>;
    const states = new Set(packages.map(({ counts }) => counts));
    return (
      <p class="empty">
        {states.has("unavailable")
          ? "Download counts are unavailable right now."
          : states.has("off")
            ? noCounts
            : "No downloads have been counted yet."}
      </p>
    );
  }
  const charted = packages.filter(({ counts }) => counts === "counted").length;
  const uncharted = packages.filter(
    (each) => each.counts !== "counted" && each.counts !== "uncounted",
  ).length;
  return (
    <>
      <DownloadFiguresPanel
        label={`@${name}`}
        downloads={downloads}
        growth={growth}
        series={series}
        atLeast={uncounted > 0}
      />
      {ahead > 0 && series && (
        <p class="muted">
          The totals end on {formatDate(lastDayOf(series))}, the last day counted for every package.{" "}
          {plural(ahead, "package")} below {ahead === 1 ? "runs" : "run"} to a later day, so the rows may not
          add up to them.
        </p>
      )}
      {uncharted > 0 && (
        <p class="muted">
          Incomplete: {uncounted > 0 && `the totals lack ${plural(uncounted, "package")}, and `}the chart has{" "}
          {formatCount(charted)} of {formatCount(packages.length)}.
        </p>
      )}
    </>
  );
}

export function AccountPage({
  account,
  query,
  watched,
  mayChange,
  snoozed,
  embeds,
  noCounts,
  refreshFailure,
  fetchedAt,
  now,
}: Props): VNode {
  const { name, type, packages, complete, checkedAt } = account;
  return (
    <>
      <div class="heading">
        <h1 class="name">@{name}</h1>
        <p class="muted">
          {type && `${TYPES[type]} · `}
          {plural(packages.length, "package")}
          {checkedAt !== null && ` · Checked ${formatAge(checkedAt, now)}`}
        </p>
        <span class="row">
          {mayChange && <WatchButton subject={`@${name}`} watched={watched} back={links.account(name)} />}
          <a class="button" href={links.feed(`@${name}`)}>
            Feed
          </a>
        </span>
      </div>
      <SnoozedNotice snooze={snoozed} />
      {refreshFailure && (
        <Notice tone="warn">
          This is the list that the registry gave {formatAge(fetchedAt, now)}. {refreshFailure}
        </Notice>
      )}
      {!complete && (
        <Notice>
          This registry keeps no account lists. These packages were found by its search and in this site's
          store, so some may be missing.
        </Notice>
      )}
      <Live id="progress">
        <Progress account={account} now={now} />
      </Live>
      {packages.length === 0 ? (
        <p class="empty">This account has no packages.</p>
      ) : (
        <>
          <Live id="first">
            <StartWith pressing={needingAttention(packages)} of={packages.length} />
          </Live>
          <div class="dashboard">
            <Live id="attention">
              <NeedsAttention account={account} query={query} mayChange={mayChange} />
            </Live>
            <Live id="totals" class="panel">
              <Totals account={account} noCounts={noCounts} />
            </Live>
            <div>
              <Live id="changes">
                <WhatChanged account={account} />
              </Live>
              <Embeds embeds={embeds} />
            </div>
          </div>
          <AccountPackages account={account} query={query} now={now} />
        </>
      )}
    </>
  );
}
