// The home page, the four lists, and About.
import { links } from "../../../model/text/links.ts";
import { listCredits, loadCreditCards } from "../../../services/discovery/credits.ts";
import { LISTS, loadList } from "../../../services/discovery/lists.ts";
import { deadlineIn } from "../../../services/resources/deadline.ts";
import { loadWatchlist } from "../../../services/watchlist/watchlist.ts";
import { cardsLoading } from "../../components/cards.tsx";
import type { GetRoute } from "../../http/page.tsx";
import { optionalText, page } from "../../http/request/fields.ts";
import type { Site } from "../../site.ts";
import { AboutPage } from "../site/about.tsx";
import { HomePage } from "./home.tsx";
import { BASES, LIST_TITLES, ListPage } from "./lists.tsx";

const ON_THE_HOME_PAGE = 4;
const PAGE_SIZE = 24;
// A list is whole without its sparklines, so it hardly waits for them.
const COUNTS_WAIT_MS = 400;

export function homeRoutes(get: GetRoute, { ctx, absolute }: Site): void {
  get("/", { search: optionalText("As on pkgstats.com.") }, async ({ query }) => {
    if (query.search) return { redirect: links.search(query.search) };
    const deadline = deadlineIn(COUNTS_WAIT_MS);
    const [lists, watchlist, credits] = await Promise.all([
      Promise.all(
        LISTS.map((name) =>
          loadList(ctx, name, { page: 1, size: ON_THE_HOME_PAGE }, name === "random" ? null : deadline),
        ),
      ),
      loadWatchlist(ctx, deadline),
      loadCreditCards(ctx, deadline),
    ]);
    const steady = lists.filter(({ name }) => name !== "random").flatMap(({ results }) => results);
    return {
      title: "Pkg Stats: find, judge and look after npm packages",
      canonical: "/",
      structuredData: {
        "@type": "WebSite",
        name: "Pkg Stats",
        url: absolute("/"),
        potentialAction: {
          "@type": "SearchAction",
          target: absolute("/search?q={q}"),
          "query-input": "required name=q",
        },
      },
      loading: watchlist.loading || credits.loading ? "detail" : cardsLoading([...steady, ...credits.cards]),
      body: <HomePage lists={lists} watchlist={watchlist} credits={credits.cards} now={ctx.now()} />,
    };
  });

  for (const name of LISTS) {
    get(`/${name}`, { page }, async ({ query }) => {
      const paging = { page: query.page, size: PAGE_SIZE };
      const isRandom = name === "random";
      const list = await loadList(ctx, name, paging, isRandom ? null : deadlineIn(COUNTS_WAIT_MS));
      return {
        title: `${LIST_TITLES[name]} packages`,
        description: `npm packages: ${BASES[list.basis].toLowerCase()}.`,
        canonical: `/${name}`,
        feed: isRandom ? undefined : links.feed(name),
        loading: !isRandom && cardsLoading(list.results),
        cachePolicy: isRandom ? "volatile" : undefined,
        body: <ListPage list={list} paging={paging} now={ctx.now()} />,
      };
    });
  }

  get("/about", {}, () => ({
    title: "About",
    canonical: "/about",
    body: <AboutPage settings={ctx.settings} credits={listCredits()} />,
  }));
}
