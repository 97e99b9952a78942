// The frame of every page.
import type { ComponentChildren, VNode } from "preact";
import { memoize } from "../../model/memoize.ts";
import { withParams } from "../../model/text/links.ts";
import { THEMES, type Theme } from "../http/request/theme.ts";
import type { Site } from "../site.ts";
import { Head, type PageHead } from "./head.tsx";
import { SearchBox } from "./search-box.tsx";
import { stencil } from "./stencil.ts";

const NAVIGATION = {
  Popular: "/popular",
  Trending: "/trending",
  Newest: "/newest",
  Compare: "/compare",
  Project: "/project",
  Watchlist: "/watchlist",
};

const headerOn = memoize((current: string | undefined) =>
  stencil<{ banner: ComponentChildren; icon: string; query: string }>(({ banner, icon, query }) => (
    <header class="site-header">
      <a class="skip" href="#main">
        Skip to the content
      </a>
      {banner}
      <div class="bar">
        <a class="brand" href="/">
          <img src={icon} alt="" width={26} height={26} />
          Pkg Stats
        </a>
        <SearchBox query={query} />
        <nav aria-label="Main">
          {Object.entries(NAVIGATION).map(([label, href]) => (
            <a href={href} aria-current={href === current ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
      </div>
    </header>
  )),
);

/** `back` is the query that leads back to the page. */
const footerIn = memoize((theme: Theme) =>
  stencil<{ signIn: ComponentChildren; back: string }>(({ signIn, back }) => (
    <footer class="site-footer">
      <nav aria-label="About this site">
        <a href="/about">About</a>
        <a href="/random">Random</a>
        <a href="/api">API</a>
        {signIn}
      </nav>
      <label class="needs-script">
        <input type="checkbox" id="shortcuts" checked /> Press <kbd>/</kbd> to search
      </label>
      <nav aria-label="Theme" class="switch">
        {THEMES.map((name) => (
          <a
            href={`/theme?to=${name}&${back}`}
            rel="nofollow"
            aria-current={name === theme ? "true" : undefined}
          >
            {name}
          </a>
        ))}
      </nav>
    </footer>
  )),
);

interface Props {
  site: Site;
  page: PageHead;
  path: string;
  theme: Theme;
}

export function Layout({ site, page, path, theme }: Props): VNode {
  const { banner, accessToken, adminToken } = site.ctx.settings;
  const [pathname] = path.split("?");
  const Header = headerOn(Object.values(NAVIGATION).find((href) => href === pathname));
  const Footer = footerIn(theme);
  return (
    <html lang="en" class={theme}>
      <Head site={site} page={page} />
      <body>
        <Header
          banner={banner && <p class="banner">{banner}</p>}
          icon={site.assets["icon.svg"].path}
          query={page.query ?? ""}
        />
        <main id="main" data-loading={page.loading ? (page.reloadFrom ?? path) : undefined}>
          {page.body}
        </main>
        <Footer
          signIn={(accessToken || adminToken) && <a href="/sign-in">Sign in or out</a>}
          back={withParams("", { back: path }).slice(1)}
        />
      </body>
    </html>
  );
}
