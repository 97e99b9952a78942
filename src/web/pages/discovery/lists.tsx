import type { VNode } from "preact";
import type { Paging } from "../../../model/paging.ts";
import { formatGrowth, plural } from "../../../model/text/format.ts";
import { links, withParams } from "../../../model/text/links.ts";
import { type List, type ListName, LONGEST_LIST } from "../../../services/discovery/lists.ts";
import { Cards } from "../../components/cards.tsx";
import { Pager } from "../../components/controls.tsx";
import { Age, Live } from "../../components/text.tsx";

export const LIST_TITLES: Record<ListName, string> = {
  popular: "Popular",
  trending: "Trending",
  newest: "Newest",
  random: "Random",
};

export const BASES: Record<List["basis"], string> = {
  month: "Most downloaded in the last 30 days",
  trend: "Fastest growing over four weeks, spikes aside",
  created: "Most recently first published",
  published: "Most recently published",
  description: "Picked by chance",
};

const WHEN_EMPTY: Record<ListName, string> = {
  popular: "No package here has download counts yet. Open a few, or add a catalogue with pkgstats import.",
  trending: "Nothing is trending yet. It takes eight weeks of counts, and 100 downloads a day.",
  newest: "No package here has a date yet. Search for one to add it.",
  random: "No packages here yet. Search for one to add it.",
};

const basisOf = ({ basis, pool }: List): string =>
  `${BASES[basis]}, of ${plural(pool, "package")} known here`;

function ListCards({ list, now }: { list: List; now: number }): VNode {
  const extra = ({ created, trend }: List["results"][number]): VNode | null => {
    if (list.basis === "created" && created)
      return (
        <small>
          First published <Age of={created} now={now} />
        </small>
      );
    return list.basis === "trend" && trend !== null ? (
      <small>A typical week is {formatGrowth(trend)} on four weeks ago</small>
    ) : null;
  };
  return <Cards cards={list.results} now={now} extra={extra} />;
}

/** A list's first few, for the home page. */
export function ListSection({ list, now }: { list: List; now: number }): VNode {
  const title = LIST_TITLES[list.name];
  const cards =
    list.results.length > 0 ? (
      <ListCards list={list} now={now} />
    ) : (
      <p class="empty">{WHEN_EMPTY[list.name]}</p>
    );
  return (
    <section>
      <div class="heading">
        <h2>
          <a href={`/${list.name}`}>{title}</a>
        </h2>
        <p class="muted">{basisOf(list)}</p>
      </div>
      {list.name === "random" ? <div data-static>{cards}</div> : <Live id={list.name}>{cards}</Live>}
    </section>
  );
}

export function ListPage({ list, paging, now }: { list: List; paging: Paging; now: number }): VNode {
  const { name, results, pool } = list;
  const reached = (paging.page - 1) * paging.size + results.length;
  const total = results.length < paging.size && results.length > 0 ? reached : Math.min(pool, LONGEST_LIST);
  return (
    <>
      <div class="heading">
        <h1>{LIST_TITLES[name]} packages</h1>
        <p class="muted">{basisOf(list)}</p>
        {name === "random" ? (
          <a class="button" href="/random">
            Pick again
          </a>
        ) : (
          <a class="button" href={links.feed(name)}>
            Feed
          </a>
        )}
      </div>
      <Live id="list">
        {results.length === 0 && paging.page === 1 ? (
          <p class="empty">{WHEN_EMPTY[name]}</p>
        ) : (
          <ListCards list={list} now={now} />
        )}
      </Live>
      {name !== "random" && (results.length > 0 || paging.page > 1) && (
        <Pager {...paging} total={total} href={(page) => withParams(`/${name}`, { page })} />
      )}
    </>
  );
}
