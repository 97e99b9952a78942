import type { VNode } from "preact";
import { needingAttention } from "../../../model/attention/order.ts";
import type { Snooze } from "../../../model/attention/snooze.ts";
import { causeOf, foundValue } from "../../../model/lookup.ts";
import { pageOf } from "../../../model/paging.ts";
import { formatAge, formatCount, plural } from "../../../model/text/format.ts";
import { links, withParams } from "../../../model/text/links.ts";
import type { Alert } from "../../../services/alerts/feed.ts";
import type { ProjectsAnswer } from "../../../services/answers/saved-projects.ts";
import type { Agenda, Watchlist } from "../../../services/watchlist/overview.ts";
import {
  ByPackage,
  ByTask,
  Folded,
  SnoozedNotice,
  StartWith,
  snoozeInWords,
  TokenNote,
} from "../../components/agenda.tsx";
import { UncheckedNote, Verdict } from "../../components/attention.tsx";
import { MonthlyDownloads, PackageCard, Sparkline } from "../../components/cards.tsx";
import { Pager } from "../../components/controls.tsx";
import { type Refused, TextField } from "../../components/field.tsx";
import { PostForm } from "../../components/post-form.tsx";
import { Growth, Live, Notice, Tag } from "../../components/text.tsx";
import { ProjectNews } from "../project/saved.tsx";

const OPEN_ALERTS = 3;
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
  <section id="snoozed">
    <h2>Snoozed</h2>
    <ul class="lines">
      {snoozes.map(({ name, kind, ...snooze }) => (
        <li class="row">
          <span>
            <a href={links.package(name)}>{name}</a>: {snoozeInWords({ name, kind, ...snooze })}
          </span>
          {token !== null && (
            <PostForm
              action="/watchlist/unsnooze"
              token={token}
              values={{ name, kind }}
              button={kind === "unexpected-release" ? "Undo" : "Wake"}
              label={`${kind === "unexpected-release" ? "Undo" : "Wake"} ${kind} for ${name}`}
            />
          )}
        </li>
      ))}
    </ul>
  </section>
);

const Alerts = ({ alerts, now }: Pick<Props, "alerts" | "now">): VNode => (
  <section id="alerts">
    <div class="heading">
      <h2>Alerts</h2>
      <a href={links.feed("alerts")}>Feed</a>
    </div>
    {alerts.length === 0 ? (
      <p class="empty">No unexpected release, critical advisory or malware report has been noticed.</p>
    ) : (
      <Folded all={alerts} open={OPEN_ALERTS}>
        {(some) => (
          <ul class="lines">
            {some.map(({ title, path, text, raisedAt }) => (
              <li>
                <a href={path}>{title}</a>: {text} <span class="muted">({formatAge(raisedAt, now)})</span>
              </li>
            ))}
          </ul>
        )}
      </Folded>
    )}
  </section>
);

interface Props extends ProjectsAnswer {
  watchlist: Watchlist;
  agenda: Agenda;
  alerts: readonly Alert[];
  /** The snooze that the visitor has just given. */
  snoozed: Snooze | undefined;
  /** The page of the list that needs attention. */
  pressingPage: number;
  token: string | null;
  /** Why this visitor may not change it. */
  refusal?: string;
  refused?: Refused;
  page: number;
  now: number;
}

export function WatchlistPage({
  watchlist: { accounts, packages, snoozes, loading },
  agenda,
  alerts,
  projects,
  snoozed,
  pressingPage,
  token,
  refusal,
  refused,
  page,
  now,
}: Props): VNode {
  const { everything, pressing, tasks, awaitingToken } = agenda;
  const href = (cards: number, reasons: number): string =>
    withParams("/watchlist", { page: cards > 1 ? cards : null, pressing: reasons > 1 ? reasons : null });
  const paging = { page, size: PAGE_SIZE };
  const shown = new Set(pageOf([...accounts, ...packages], paging));
  return (
    <>
      <div class="heading">
        <h1>Watchlist</h1>
        <p class="muted">
          Refreshed every day, and new releases within 15 minutes, for everyone on this site
        </p>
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
      <SnoozedNotice snooze={snoozed} />
      <Live id="watched">
        {accounts.length + packages.length === 0 ? (
          <p class="empty">
            Nothing is watched yet. Watch your own account to see each day which of your packages needs you.
          </p>
        ) : (
          <>
            {pressing.length > 0 ? (
              <>
                <StartWith pressing={pressing} of={everything.length} />
                <ByTask tasks={tasks} />
                <ByPackage
                  pressing={pressing}
                  of={everything.length}
                  page={pressingPage}
                  href={(to) => href(page, to)}
                  back={token === null ? null : href(page, pressingPage)}
                />
              </>
            ) : (
              <>
                <h2>Needs attention</h2>
                <p class="empty">{loading ? "Checking…" : "Nothing turned up."}</p>
              </>
            )}
            {!loading && <UncheckedNote packages={everything} />}
            {!loading && <TokenNote count={awaitingToken} isOperator={token !== null} />}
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
              href={(to) => `${href(to, pressingPage)}#cards`}
            />
          </>
        )}
        <ProjectNews projects={projects} now={now} />
        {accounts.length + packages.length + alerts.length > 0 && <Alerts alerts={alerts} now={now} />}
        {snoozes.length > 0 && <Snoozes snoozes={snoozes} token={token} />}
      </Live>
    </>
  );
}
