import type { ComponentChildren, VNode } from "preact";
import { scopeOf } from "../../../model/package/names.ts";
import type { Card } from "../../../model/search/summary.ts";
import { links } from "../../../model/text/links.ts";
import type { CatalogueStatus } from "../../../services/discovery/catalogue.ts";
import type { List } from "../../../services/discovery/lists.ts";
import type { Watchlist } from "../../../services/watchlist/overview.ts";
import { Cards } from "../../components/cards.tsx";
import { Live } from "../../components/text.tsx";
import { WatchedCards } from "../watchlist/watchlist.tsx";
import { CatalogueCredit, CatalogueImport } from "./catalogue.tsx";
import { ListSection } from "./lists.tsx";

interface Props {
  lists: readonly List[];
  watchlist: Watchlist;
  /** Shown while the store has little else. */
  credits: readonly Card[];
  catalogue: CatalogueStatus;
  now: number;
}

const Example = ({
  typed,
  href,
  children,
}: {
  typed: string;
  href: string;
  children: ComponentChildren;
}): VNode => (
  <li>
    <code>
      <a href={href}>{typed}</a>
    </code>{" "}
    {children}
  </li>
);

/** `names` are packages known here, so that the examples lead somewhere on any registry. */
function Examples({ names, watched }: { names: readonly string[]; watched: string | undefined }): VNode {
  const name = names.includes("fastify") ? "fastify" : (names[0] ?? "fastify");
  const account =
    watched ?? names.map(scopeOf).find((scope) => scope !== null && scope !== "types") ?? "fastify";
  return (
    <ul class="tips">
      <Example typed="date formatting" href={links.search("date formatting")}>
        Free text finds packages by name or by what they do.
      </Example>
      <Example typed={`pkg:${name}`} href={links.package(name)}>
        Opens a package: README, downloads, dependencies and risks.
      </Example>
      <Example typed={`@${account}`} href={links.account(account)}>
        Shows an account's packages, and which of them need attention.
      </Example>
    </ul>
  );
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
      <h1>Find a package. Judge it. Look after your own.</h1>
      <Examples names={known.map(({ name }) => name)} watched={watchlist.accounts[0]?.name} />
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
