import type { VNode } from "preact";
import type { Card } from "../../../model/search/summary.ts";
import type { CatalogueStatus } from "../../../services/discovery/catalogue.ts";
import type { List } from "../../../services/discovery/lists.ts";
import type { Watchlist } from "../../../services/watchlist/overview.ts";
import { Cards } from "../../components/cards.tsx";
import { Live } from "../../components/text.tsx";
import { WatchedCards } from "../watchlist/watchlist.tsx";
import { CatalogueCredit, CatalogueImport } from "./catalogue.tsx";
import { Jobs } from "./jobs.tsx";
import { ListSection } from "./lists.tsx";

interface Props {
  lists: readonly List[];
  watchlist: Watchlist;
  /** Shown while the store has little else. */
  credits: readonly Card[];
  catalogue: CatalogueStatus;
  now: number;
}

function Watched({ watchlist, now }: Pick<Props, "watchlist" | "now">): VNode | null {
  const { accounts, packages } = watchlist;
  if (accounts.length + packages.length === 0) return null;
  return (
    <section>
      <div class="heading">
        <h2>
          <a href="/watchlist">Watched</a>
        </h2>
      </div>
      <Live id="watched">
        <WatchedCards accounts={accounts} packages={packages.slice(0, 8)} token={null} now={now} />
      </Live>
    </section>
  );
}

function SomethingToOpen({ credits, now }: Pick<Props, "credits" | "now">): VNode | null {
  if (credits.length === 0) return null;
  return (
    <section id="credits">
      <div class="heading">
        <h2>Something to open</h2>
        <p class="muted">A few of the packages that Pkg Stats is built on</p>
      </div>
      <Cards cards={credits} now={now} />
    </section>
  );
}

export function HomePage({ lists, watchlist, credits, catalogue, now }: Props): VNode {
  const isCredit = ({ name }: Card): boolean => credits.some((credit) => credit.name === name);
  // A list that is empty, or only repeats the cards above it, says nothing.
  const telling = lists.filter(({ results }) => !results.every(isCredit));
  const known = [
    ...credits,
    ...lists.filter(({ name }) => name !== "random").flatMap(({ results }) => results),
  ];
  return (
    <>
      <div class="hero">
        <h1>Know what you install.</h1>
        <p class="lead">
          Pkg Stats reads a package's code, never runs it, and tells you what it found and what it could not
          check.
        </p>
      </div>
      <Jobs names={known.map(({ name }) => name)} watched={watchlist.accounts[0]?.name} />
      <div>
        <CatalogueImport status={catalogue} />
      </div>
      <Watched watchlist={watchlist} now={now} />
      <div>
        <SomethingToOpen credits={credits} now={now} />
        {telling.map((list) => (
          <ListSection list={list} now={now} />
        ))}
        <CatalogueCredit status={catalogue} />
      </div>
    </>
  );
}
