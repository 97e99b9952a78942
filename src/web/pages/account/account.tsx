import type { VNode } from "preact";
import { CHANGE_LABELS, type Change } from "../../../model/attention/changes.ts";
import { needingAttention } from "../../../model/attention/order.ts";
import { formatAge, formatCount, formatDate, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { Account } from "../../../services/account/account.ts";
import { AttentionList, UncheckedNote } from "../../components/attention.tsx";
import { WatchButton } from "../../components/controls.tsx";
import { type Embed, Embeds } from "../../components/embeds.tsx";
import { DownloadFiguresPanel } from "../../components/figures.tsx";
import { Live, Loading, Notice, Tag, type Tone } from "../../components/text.tsx";
import { AccountPackages, type AccountQuery } from "./account-packages.tsx";

const MOST_PRESSING = 5;
const NEXT_PRESSING = 25;
const MOST_CHANGES = 10;
const CHANGE_TONES: Record<Change["type"], Tone> = {
  new: "warn",
  cleared: "good",
  milestone: "good",
  mover: "plain",
};
const TYPES = { user: "User", org: "Organisation" };

interface Props {
  account: Account;
  query: AccountQuery;
  watched: boolean;
  embeds: readonly Embed[];
  /** Why there would be no counts. */
  noCounts: string;
  refreshFailure?: string;
  fetchedAt: number;
  now: number;
}

function NeedsAttention({ account: { name, packages, pending } }: { account: Account }): VNode {
  const pressing = needingAttention(packages);
  const rest = pressing.length - MOST_PRESSING;
  const allRead = packages.every(({ attention }) => attention?.unchecked.length === 0);
  return (
    <>
      <div class="heading">
        <h2>Needs attention</h2>
        <p class="muted">
          {pressing.length > 0 &&
            `${formatCount(pressing.length)} of ${plural(packages.length, "package")}, most pressing first`}
        </p>
      </div>
      {pressing.length > 0 ? (
        <AttentionList packages={pressing.slice(0, MOST_PRESSING)} back={links.account(name)} />
      ) : pending > 0 ? (
        <Loading>Nothing so far.</Loading>
      ) : (
        <p class="empty">
          {allRead ? "Nothing needs you today." : "Nothing turned up in what could be checked."}
        </p>
      )}
      {rest > 0 && (
        <details class="more">
          <summary>{rest > NEXT_PRESSING ? `The next ${NEXT_PRESSING}` : `${rest} more`}</summary>
          <AttentionList
            packages={pressing.slice(MOST_PRESSING, MOST_PRESSING + NEXT_PRESSING)}
            start={MOST_PRESSING + 1}
            back={links.account(name)}
          />
        </details>
      )}
      {pending === 0 && <UncheckedNote packages={packages} />}
    </>
  );
}

function WhatChanged({ account: { name, changes } }: { account: Account }): VNode {
  const list = changes?.changes ?? [];
  return (
    <section>
      <h2>What changed</h2>
      {changes ? (
        <p class="muted">
          {list.length === 0 ? "Nothing since" : "Since"} the week of {formatDate(changes.since)}.
        </p>
      ) : (
        <p class="muted">
          This fills in next week, from a snapshot taken now. Watch the account to have one taken every week.
        </p>
      )}
      {list.length > 0 && (
        <ul class="lines">
          {list.slice(0, MOST_CHANGES).map((change) => (
            <li>
              <Tag tone={CHANGE_TONES[change.type]}>{CHANGE_LABELS[change.type]}</Tag>{" "}
              <a href={links.package(change.name)}>{change.name}</a>: {change.text}
            </li>
          ))}
        </ul>
      )}
      {list.length > MOST_CHANGES && (
        <a href={links.feed(`@${name}`)}>{formatCount(list.length - MOST_CHANGES)} more in the feed</a>
      )}
    </section>
  );
}

function Totals({ account, noCounts }: Pick<Props, "account" | "noCounts">): VNode {
  const { name, downloads, growth, series, uncounted, pending, packages } = account;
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
  embeds,
  noCounts,
  refreshFailure,
  fetchedAt,
  now,
}: Props): VNode {
  const { name, type, packages, pending, complete } = account;
  const [first] = needingAttention(packages);
  const done = packages.length - pending;
  return (
    <>
      <div class="heading">
        <h1>@{name}</h1>
        <p class="muted">
          {type && `${TYPES[type]} · `}
          {plural(packages.length, "package")}
        </p>
        <span class="row">
          <WatchButton subject={`@${name}`} watched={watched} back={links.account(name)} />
          <a class="button" href={links.feed(`@${name}`)}>
            Feed
          </a>
        </span>
      </div>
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
        {pending > 0 && (
          <p class="notice progress">
            <progress value={done} max={packages.length} aria-label="Packages checked" /> Checked{" "}
            {formatCount(done)} of {plural(packages.length, "package")}. The rest will fill in.
          </p>
        )}
      </Live>
      {packages.length === 0 ? (
        <p class="empty">This account has no packages.</p>
      ) : (
        <>
          <Live id="first">
            {first && (
              <p class="notice warn start-here">
                Start with <a href="#attention">{first.name}</a>. {first.attention?.reasons[0]?.text}
              </p>
            )}
          </Live>
          <div class="dashboard">
            <Live id="totals" class="panel">
              <Totals account={account} noCounts={noCounts} />
            </Live>
            <Live id="attention">
              <NeedsAttention account={account} />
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
