// The frame of every page.
import type { ComponentChildren, VNode } from "preact";
import { withParams } from "../../model/links.ts";
import { THEMES, type Theme } from "../http/theme.ts";
import type { Site } from "../site.ts";
import { SearchBox } from "./search-box.tsx";

export interface PageHead {
  title: string;
  body: ComponentChildren;
  description?: string | null;
  /** Paths on this site. */
  canonical?: string;
  feed?: string;
  image?: string;
  structuredData?: object;
  /** Kept out of search engines. */
  unlisted?: boolean;
  /** The text in the search box. */
  query?: string;
  /**
   * Set while parts are still arriving. Script fetches the page again and swaps its live regions. Without script,
   * a page that is `essential`ly incomplete reloads itself; one that only lacks `detail` is left to be read.
   */
  loading?: "essential" | "detail" | false;
  /** How soon it reloads itself without script. */
  reloadSeconds?: number;
  /** Where script fetches it from, if not from its own address. */
  reloadFrom?: string;
}

const NAVIGATION = {
  Popular: "/popular",
  Trending: "/trending",
  Newest: "/newest",
  Compare: "/compare",
  Project: "/project",
  Watchlist: "/watchlist",
};

const TAGLINE = "Find and judge npm packages, and see which of yours needs you today.";

function Head({ site, page }: { site: Site; page: PageHead }): VNode {
  const { assets, absolute, ctx } = site;
  const description = page.description ?? TAGLINE;
  const isPrivateSite = Boolean(ctx.settings.accessToken) || ctx.settings.holdsPrivate;
  return (
    <head>
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{page.canonical === "/" ? page.title : `${page.title} · Pkg Stats`}</title>
      <meta name="description" content={description} />
      {(page.unlisted || isPrivateSite) && <meta name="robots" content="noindex" />}
      <meta name="csrf-token" content="" />
      <link rel="stylesheet" href={assets["site.css"].path} />
      <script type="module" src={assets["site.js"].path} />
      <link rel="icon" type="image/svg+xml" href={assets["icon.svg"].path} />
      <link
        rel="search"
        type="application/opensearchdescription+xml"
        title="Pkg Stats"
        href="/opensearch.xml"
      />
      {page.canonical && <link rel="canonical" href={absolute(page.canonical)} />}
      {page.feed && <link rel="alternate" type="application/atom+xml" title={page.title} href={page.feed} />}
      <meta property="og:site_name" content="Pkg Stats" />
      <meta property="og:type" content="website" />
      <meta property="og:title" content={page.title} />
      <meta property="og:description" content={description} />
      {page.canonical && <meta property="og:url" content={absolute(page.canonical)} />}
      {page.image && <meta property="og:image" content={absolute(page.image)} />}
      <meta name="twitter:card" content={page.image ? "summary_large_image" : "summary"} />
      {page.structuredData && <StructuredData data={page.structuredData} />}
      {page.loading === "essential" && (
        <noscript>
          <meta http-equiv="refresh" content={String(page.reloadSeconds ?? 3)} />
        </noscript>
      )}
    </head>
  );
}

function StructuredData({ data }: { data: object }): VNode {
  const json = JSON.stringify({ "@context": "https://schema.org", ...data }).replaceAll("<", "\\u003c");
  return <script type="application/ld+json" dangerouslySetInnerHTML={{ __html: json }} />;
}

function Footer({ site, path, theme }: { site: Site; path: string; theme: Theme }): VNode {
  const { accessToken, adminToken } = site.ctx.settings;
  return (
    <footer class="site-footer">
      <nav aria-label="About this site">
        <a href="/about">About</a>
        <a href="/random">Random</a>
        <a href="/api">API</a>
        {(accessToken || adminToken) && <a href="/sign-in">Sign in or out</a>}
      </nav>
      <label class="needs-script">
        <input type="checkbox" id="shortcuts" checked /> Press <kbd>/</kbd> to search
      </label>
      <nav aria-label="Theme" class="switch">
        {THEMES.map((name) => (
          <a
            href={withParams("/theme", { to: name, back: path })}
            rel="nofollow"
            aria-current={name === theme ? "true" : undefined}
          >
            {name}
          </a>
        ))}
      </nav>
    </footer>
  );
}

export function Layout({
  site,
  page,
  path,
  theme,
}: {
  site: Site;
  page: PageHead;
  path: string;
  theme: Theme;
}): VNode {
  const { banner } = site.ctx.settings;
  return (
    <html lang="en" class={theme}>
      <Head site={site} page={page} />
      <body>
        <header class="site-header">
          <a class="skip" href="#main">
            Skip to the content
          </a>
          {banner && <p class="banner">{banner}</p>}
          <div class="bar">
            <a class="brand" href="/">
              <img src={site.assets["icon.svg"].path} alt="" width={26} height={26} />
              Pkg Stats
            </a>
            <SearchBox query={page.query} />
            <nav aria-label="Main">
              {Object.entries(NAVIGATION).map(([label, href]) => (
                <a href={href} aria-current={path.split("?")[0] === href ? "page" : undefined}>
                  {label}
                </a>
              ))}
            </nav>
          </div>
        </header>
        <main id="main" data-loading={page.loading ? (page.reloadFrom ?? path) : undefined}>
          {page.body}
        </main>
        <Footer site={site} path={path} theme={theme} />
      </body>
    </html>
  );
}
