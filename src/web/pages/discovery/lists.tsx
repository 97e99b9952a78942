import type { ComponentChildren, VNode } from "preact";
import type { Paging } from "../../../model/paging.ts";
import { plural } from "../../../model/text/format.ts";
import { links, withParams } from "../../../model/text/links.ts";
import type { List, ListName, ListPage as ListOnPage } from "../../../services/discovery/lists.ts";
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
  month: "Most downloaded in a month",
  trend: "Fastest growing over four weeks, spikes aside",
  created: "Most recently first published",
  published: "Most recently published",
  description: "Picked by chance",
};

interface Abilities {
  /** Whether packages get download counts as they are opened. */
  hasCounts: boolean;
  canImport: boolean;
}

function whenEmpty({ name, pool }: List, { hasCounts, canImport }: Abilities): ComponentChildren {
  const catalogue = canImport && (
    <>
      {" "}
      <a href="/#catalogue">Import the registry's catalogue</a> to fill this list.
    </>
  );
  if (name === "popular")
    return [
      hasCounts ? "No package here has download counts yet." : "This site has no download counts.",
      catalogue,
    ];
  if (name === "trending" && pool > 0) return "None of them has grown.";
  if (name === "trending")
    return hasCounts
      ? "Nothing is trending yet. It takes eight weeks of counts, and 100 downloads a day."
      : "This site has no daily download counts, which trends need.";
  return `No package here has a ${name === "newest" ? "date" : "description"} yet. Search for one to add it.`;
}

const basisOf = ({ basis, pool }: List): string =>
  pool > 0 ? `${BASES[basis]}, of ${plural(pool, "package")} known here` : BASES[basis];

function ListCards({ list: { basis, results }, now }: { list: List; now: number }): VNode {
  const extra = ({ created }: List["results"][number]): ComponentChildren =>
    basis === "created" &&
    created && (
      <small>
        First published <Age of={created} now={now} />
      </small>
    );
  // A card has one growth figure, and here it is the one that the list is in the order of.
  const cards = basis === "trend" ? results.map((card) => ({ ...card, growth: card.trend })) : results;
  return <Cards cards={cards} now={now} extra={extra} />;
}

/** A list's first few, for the home page. */
export const ListSection = ({ list, now }: { list: List; now: number }): VNode => (
  <section>
    <div class="heading">
      <h2>
        <a href={`/${list.name}`}>{LIST_TITLES[list.name]}</a>
      </h2>
      <p class="muted">{basisOf(list)}</p>
    </div>
    <div data-static={list.name === "random" || undefined}>
      <ListCards list={list} now={now} />
    </div>
  </section>
);

interface Props extends Abilities {
  list: ListOnPage;
  paging: Paging;
  now: number;
}

export function ListPage({ list, paging, now, ...abilities }: Props): VNode {
  const { name, results, total, order } = list;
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
      <nav class="tabs" aria-label="Lists">
        {Object.entries(LIST_TITLES).map(([each, title]) => (
          <a href={`/${each}`} aria-current={each === name ? "page" : undefined}>
            {title}
          </a>
        ))}
      </nav>
      <Live id="list">
        {results.length === 0 && paging.page === 1 ? (
          <p class="empty">{whenEmpty(list, abilities)}</p>
        ) : (
          <ListCards list={list} now={now} />
        )}
      </Live>
      {name !== "random" && (results.length > 0 || paging.page > 1) && (
        <Pager {...paging} total={total} href={(page) => withParams(`/${name}`, { page, order })} />
      )}
    </>
  );
}
