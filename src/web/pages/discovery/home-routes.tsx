// The home page, the four lists, and About.
import { links, withParams } from "../../../model/text/links.ts";
import { catalogueStatus } from "../../../services/discovery/catalogue.ts";
import { listCredits, loadCreditCards } from "../../../services/discovery/credits.ts";
import { LISTS, loadList, loadListPage } from "../../../services/discovery/lists.ts";
import { deadlineIn } from "../../../services/resources/deadline.ts";
import { switchedOff } from "../../../services/switched-off.ts";
import { loadWatchlist } from "../../../services/watchlist/overview.ts";
import { cardsLoading } from "../../components/cards.tsx";
import { mayChange } from "../../http/guards/access.ts";
import type { GetRoute } from "../../http/page.tsx";
import { optionalText, page, searchFields } from "../../http/request/fields.ts";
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
    const [lists, watchlist, credits, catalogue] = await Promise.all([
      Promise.all(
        LISTS.map((name) => loadList(ctx, name, ON_THE_HOME_PAGE, name === "random" ? null : deadline)),
      ),
      loadWatchlist(ctx, deadline),
      loadCreditCards(ctx, deadline),
      catalogueStatus(ctx),
    ]);
    const isImporting = catalogue.progress?.state === "running";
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
      loading:
        isImporting || [watchlist, credits, ...lists].some(({ loading }) => loading)
          ? "detail"
          : cardsLoading(credits.cards),
      body: (
        <HomePage
          lists={lists}
          watchlist={watchlist}
          credits={credits.cards}
          catalogue={catalogue}
          now={ctx.now()}
        />
      ),
    };
  });

  const { order } = searchFields;
  for (const name of LISTS) {
    get(`/${name}/`, { page }, ({ query }) => ({
      redirect: withParams(`/${name}`, { page: query.page > 1 ? query.page : null }),
      status: 301,
    }));
    get(`/${name}`, { page, order }, async ({ query }) => {
      const paging = { page: query.page, size: PAGE_SIZE };
      const isRandom = name === "random";
      const list = await loadListPage(
        ctx,
        name,
        { ...paging, order: query.order },
        isRandom ? null : deadlineIn(COUNTS_WAIT_MS),
      );
      const { edition, canImport } = await catalogueStatus(ctx);
      const abilities = { hasCounts: ctx.upstreams.downloads !== null, canImport: canImport && !edition };
      return {
        title: `${LIST_TITLES[name]} packages`,
        description: `npm packages: ${BASES[list.basis].toLowerCase()}.`,
        canonical: `/${name}`,
        feed: isRandom ? undefined : links.feed(name),
        loading: list.loading && "detail",
        reloadFrom: isRandom ? undefined : withParams(`/${name}`, { page: query.page, order: list.order }),
        cachePolicy: isRandom ? "volatile" : undefined,
        body: <ListPage list={list} paging={paging} {...abilities} now={ctx.now()} />,
      };
    });
  }

  get("/about", {}, ({ request }) => ({
    title: "About",
    canonical: "/about",
    body: (
      <AboutPage
        settings={ctx.settings}
        credits={listCredits()}
        off={mayChange(ctx.settings, request) ? switchedOff(ctx) : []}
      />
    ),
  }));
}
