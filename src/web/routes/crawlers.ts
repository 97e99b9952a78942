// What search engines and browsers read about the site.
import { escapeUTF8 } from "entities/escape";
import { links } from "../../model/text/links.ts";
import type { GetRoute } from "../http/page.tsx";
import { TYPES } from "../http/reply/headers.ts";
import { Problem } from "../http/reply/problem.ts";
import type { Content } from "../http/reply/respond.ts";
import type { Site } from "../site.ts";

const IDS_IN_A_SITEMAP = 10_000;
const MAIN_PAGES = ["/", "/popular", "/trending", "/newest", "/about", "/api"];
const SITEMAP_SCHEMA = "http://www.sitemaps.org/schemas/sitemap/0.9";

// Each of these can start requests to rate-limited upstreams, and has no end of addresses.
const COSTLY = [
  "/search",
  "/api/v1/",
  "/chart.svg",
  "/diff/",
  "/mcp",
  "/random",
  "/project",
  "/watchlist",
  "/theme",
  "/sign-in",
  "/pkg:*?",
  "/@*?",
  "/compare?*&",
];

const xml = (body: string, type = TYPES.xml): Content => ({
  type,
  body: `<?xml version="1.0" encoding="UTF-8"?>\n${body}\n`,
  maxAgeSeconds: 3600,
});

export function crawlerRoutes(get: GetRoute, { ctx, absolute, assets }: Site): void {
  const { settings, store } = ctx;
  const isPrivateSite = Boolean(settings.accessToken) || settings.holdsPrivate;
  const located = (tag: string, paths: readonly string[]): string =>
    paths.map((path) => `<${tag}><loc>${escapeUTF8(absolute(path))}</loc></${tag}>`).join("\n");

  async function sitemapCount(): Promise<number> {
    if (isPrivateSite) throw new Problem(404, "A private site has no sitemap.");
    return Math.max(Math.ceil((await store.lists.lastId()) / IDS_IN_A_SITEMAP), 1);
  }

  get("/robots.txt", {}, () => {
    const rules = isPrivateSite
      ? ["Disallow: /"]
      : [...COSTLY.map((path) => `Disallow: ${path}`), "", `Sitemap: ${absolute("/sitemap.xml")}`];
    return {
      type: TYPES.text,
      body: `User-agent: *\n${rules.join("\n")}\n`,
      maxAgeSeconds: 3600,
    };
  });

  get("/sitemap.xml", {}, async () => {
    const paths = Array.from({ length: await sitemapCount() }, (_, index) => `/sitemap/${index + 1}.xml`);
    return xml(`<sitemapindex xmlns="${SITEMAP_SCHEMA}">\n${located("sitemap", paths)}\n</sitemapindex>`);
  });

  get("/sitemap/*", {}, async ({ rest }) => {
    const page = Number(/^([1-9]\d*)\.xml$/.exec(rest)?.[1]);
    if (!(page <= (await sitemapCount())))
      throw new Problem(404, "There is no such sitemap. See /sitemap.xml.");
    const names = await store.lists.namesBetweenIds(
      (page - 1) * IDS_IN_A_SITEMAP + 1,
      page * IDS_IN_A_SITEMAP,
    );
    const paths = [...(page === 1 ? MAIN_PAGES : []), ...names.map((name) => links.package(name))];
    return xml(`<urlset xmlns="${SITEMAP_SCHEMA}">\n${located("url", paths)}\n</urlset>`);
  });

  get("/opensearch.xml", {}, () =>
    xml(
      `<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
<ShortName>Pkg Stats</ShortName>
<Description>Search npm packages: free text, pkg:name or @account</Description>
<InputEncoding>UTF-8</InputEncoding>
<Image type="image/svg+xml">${escapeUTF8(absolute(assets["icon.svg"].path))}</Image>
<Url type="text/html" method="get" template="${escapeUTF8(absolute("/search?q={searchTerms}"))}"/>
</OpenSearchDescription>`,
      "application/opensearchdescription+xml; charset=utf-8",
    ),
  );
}
