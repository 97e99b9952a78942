import type { VNode } from "preact";
import type { Card } from "../../../model/search/summary.ts";
import { links } from "../../../model/text/links.ts";
import type { List } from "../../../services/discovery/lists.ts";
import type { Watchlist } from "../../../services/watchlist/watchlist.ts";
import { Cards } from "../../components/cards.tsx";
import { Live } from "../../components/text.tsx";
import { WatchedCards } from "../watchlist/watchlist.tsx";
import { ListSection } from "./lists.tsx";

interface Props {
  lists: readonly List[];
  watchlist: Watchlist;
  /** Shown while the store has little else. */
  credits: readonly Card[];
  now: number;
}

function Tips({ example }: { example: string | undefined }): VNode {
  return (
    <ul class="tips">
      <li>
        <code>date formatting</code> Free text finds packages by name or by what they do.
      </li>
      <li>
        <code>{example ? <a href={links.package(example)}>pkg:{example}</a> : "pkg:[package-name]"}</code>{" "}
        Opens a package: README, downloads, dependencies and risks.
      </li>
      <li>
        <code>@[username]</code> Shows an account's packages, and which of them need attention.
      </li>
    </ul>
  );
}

export function HomePage({ lists, watchlist, credits, now }: Props): VNode {
  const { accounts, packages } = watchlist;
  return (
    <>
      <h1>Find a package. Judge it. Look after your own.</h1>
      <Tips example={(credits.find(({ name }) => name === "fastify") ?? lists[0]?.results[0])?.name} />
      {accounts.length + packages.length > 0 && (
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
      )}
      {credits.length > 0 && (
        <section>
          <div class="heading">
            <h2>Something to open</h2>
            <p class="muted">The packages that Pkg Stats is built on</p>
          </div>
          <Live id="credits">
            <Cards cards={credits} now={now} />
          </Live>
        </section>
      )}
      {lists.map((list) => (
        <ListSection list={list} now={now} />
      ))}
    </>
  );
}
