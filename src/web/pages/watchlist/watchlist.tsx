import type { VNode } from "preact";
import { needingAttention } from "../../../model/attention/order.ts";
import { REASON_LABELS, type ReasonKind } from "../../../model/attention/reasons.ts";
import { causeOf, foundValue } from "../../../model/lookup.ts";
import { pageOf } from "../../../model/paging.ts";
import { formatCount, formatDate, plural } from "../../../model/text/format.ts";
import { links, withParams } from "../../../model/text/links.ts";
import type { Watchlist } from "../../../services/watchlist/watchlist.ts";
import { AttentionList, UncheckedNote, Verdict } from "../../components/attention.tsx";
import { MonthlyDownloads, PackageCard, Sparkline } from "../../components/cards.tsx";
import { Pager } from "../../components/controls.tsx";
import { type Refused, TextField } from "../../components/field.tsx";
import { PostForm } from "../../components/post-form.tsx";
import { Growth, Live, Notice, Tag } from "../../components/text.tsx";

const MOST_PRESSING = 10;
const PAGE_SIZE = 48;

/** `token` is `null` for a visitor who may not change things. */
const Unwatch = ({ subject, token }: { subject: string; token: string | null }): VNode | null =>
  token === null ? null : (
    <PostForm
      action="/watchlist/remove"
      token={token}
      values={{ subject }}
      button="Unwatch"
      label={`Unwatch ${subject}`}
      confirm={`Stop watching ${subject}?`}
    />
  );

function AccountCard({
  watched,
  token,
}: {
  watched: Watchlist["accounts"][number];
  token: string | null;
}): VNode {
  const { name, subject, account } = watched;
  const known = foundValue(account);
  const pressing = needingAttention(known?.packages ?? []);
  const [first] = pressing;
  return (
    <li class="card">
      <p class="card-name">
        <a href={links.account(name)}>{subject}</a>
      </p>
      <p class="card-text">
        {first
          ? `Start with ${first.name}. ${first.attention?.reasons[0]?.text}`
          : account.status !== "found" && causeOf(account)}
      </p>
      <div class="row spread">
        {first && (
          <Tag tone="warn">
            {formatCount(pressing.length)} {pressing.length === 1 ? "needs" : "need"} attention
          </Tag>
        )}
        <Unwatch subject={subject} token={token} />
      </div>
      {known && (
        <div class="card-foot">
          <p>
            {known.downloads && <MonthlyDownloads card={{ downloads: known.downloads, counts: "counted" }} />}{" "}
            <Growth ratio={known.growth} />
            <small>{plural(known.packages.length, "package")}</small>
          </p>
          <Sparkline counts={known.series?.counts.slice(-30) ?? null} />
        </div>
      )}
    </li>
  );
}

export const WatchedCards = ({
  accounts,
  packages,
  token,
  now,
}: Pick<Watchlist, "accounts" | "packages"> & Pick<Props, "token" | "now">): VNode => (
  <ul class="cards">
    {accounts.map((watched) => (
      <AccountCard watched={watched} token={token} />
    ))}
    {packages.map((card) => (
      <PackageCard card={card} now={now}>
        <div class="row spread">
          <Verdict attention={card.attention} />
          <Unwatch subject={card.name} token={token} />
        </div>
      </PackageCard>
    ))}
  </ul>
);

const Snoozes = ({ snoozes, token }: { snoozes: Watchlist["snoozes"]; token: string | null }): VNode => (
  <section>
    <h2>Snoozed</h2>
    <ul class="lines">
      {snoozes.map(({ name, kind, until }) => (
        <li class="row">
          <span>
            <a href={links.package(name)}>{name}</a>: {REASON_LABELS[kind as ReasonKind]}, until{" "}
            {formatDate(until)}
          </span>
          {token !== null && (
            <PostForm
              action="/watchlist/unsnooze"
              token={token}
              values={{ name, kind }}
              button="Wake"
              label={`Wake ${kind} for ${name}`}
            />
          )}
        </li>
      ))}
    </ul>
  </section>
);

interface Props {
  watchlist: Watchlist;
  token: string | null;
  /** Why this visitor may not change it. */
  refusal?: string;
  refused?: Refused;
  page: number;
  now: number;
}

export function WatchlistPage({
  watchlist: { accounts, packages, snoozes, loading },
  token,
  refusal,
  refused,
  page,
  now,
}: Props): VNode {
  const everything = [
    ...new Map(
      [...accounts.flatMap(({ account }) => foundValue(account)?.packages ?? []), ...packages].map((each) => [
        each.name,
        each,
      ]),
    ).values(),
  ];
  const pressing = needingAttention(everything);
  const paging = { page, size: PAGE_SIZE };
  const shown = new Set(pageOf([...accounts, ...packages], paging));
  return (
    <>
      <div class="heading">
        <h1>Watchlist</h1>
        <p class="muted">Refreshed every day, for everyone on this site</p>
      </div>
      {token === null ? (
        <Notice>{refusal}</Notice>
      ) : (
        <PostForm action="/watchlist/add" token={token} button="Watch" primary>
          <TextField
            name="subject"
            label="Package or @account to watch"
            placeholder="Package or @account"
            refused={refused}
          />
        </PostForm>
      )}
      <Live id="watched">
        {accounts.length + packages.length === 0 ? (
          <p class="empty">
            Nothing is watched yet. Watch your own account to see each day which of your packages needs you.
          </p>
        ) : (
          <>
            <h2>Needs attention</h2>
            {pressing.length > 0 ? (
              <AttentionList packages={pressing.slice(0, MOST_PRESSING)} back="/watchlist" />
            ) : (
              <p class="empty">{loading ? "Checking…" : "Nothing turned up."}</p>
            )}
            {!loading && <UncheckedNote packages={everything} />}
            <h2 id="cards">Watched</h2>
            <WatchedCards
              accounts={accounts.filter((each) => shown.has(each))}
              packages={packages.filter((each) => shown.has(each))}
              token={token}
              now={now}
            />
            <Pager
              {...paging}
              total={accounts.length + packages.length}
              href={(to) => `${withParams("/watchlist", { page: to })}#cards`}
            />
          </>
        )}
        {snoozes.length > 0 && <Snoozes snoozes={snoozes} token={token} />}
      </Live>
    </>
  );
}
