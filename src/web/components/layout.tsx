// The frame of every page.
import type { VNode } from "preact";
import { withParams } from "../../model/text/links.ts";
import { switchedOff } from "../../services/switched-off.ts";
import { THEMES, type Theme } from "../http/request/theme.ts";
import type { Site } from "../site.ts";
import { Head, type PageHead } from "./head.tsx";
import { SearchBox } from "./search-box.tsx";

/** Each link, and the pages on which it is the current one. */
const NAVIGATION = [
  { label: "Browse", href: "/popular", section: /^\/(popular|trending|newest|random)\b/ },
  { label: "Compare", href: "/compare", section: /^\/compare\b/ },
  { label: "Upgrade", href: "/diff", section: /^\/diff\b/ },
  { label: "Project", href: "/project", section: /^\/projects?\b/ },
  { label: "Watchlist", href: "/watchlist", section: /^\/watchlist\b/ },
];

const Header = ({ site, page, path }: Props): VNode => (
  <header class="site-header">
    <a class="skip" href="#main">
      Skip to the content
    </a>
    {site.ctx.settings.banner && <p class="banner">{site.ctx.settings.banner}</p>}
    <div class="bar">
      <a class="brand" href="/">
        <img src={site.assets["icon.svg"].path} alt="" width={32} height={32} />
        Pkg Stats
      </a>
      <SearchBox query={page.query ?? ""} error={page.queryError} />
      <nav aria-label="Main">
        {NAVIGATION.map(({ label, href, section }) => (
          <a href={href} aria-current={section.test(path) ? "true" : undefined}>
            {label}
          </a>
        ))}
      </nav>
    </div>
  </header>
);

const Footer = ({ site: { ctx }, path, theme, isOperator }: Props): VNode => (
  <footer class="site-footer">
    <nav aria-label="About this site">
      <a href="/about">About</a>
      <a href="/api">API</a>
      {isOperator && switchedOff(ctx).length > 0 && <a href="/about#off">What is switched off</a>}
      {(ctx.settings.accessToken || ctx.settings.adminToken) && <a href="/sign-in">Sign in or out</a>}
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

interface Props {
  site: Site;
  page: PageHead;
  path: string;
  theme: Theme;
  isOperator: boolean;
}

export function Layout(props: Props): VNode {
  const { site, page, path, theme } = props;
  return (
    <html lang="en" class={theme}>
      <Head site={site} page={page} />
      <body data-private={site.ctx.settings.accessToken ? "" : undefined}>
        <Header {...props} />
        <main id="main" data-loading={page.loading ? (page.reloadFrom ?? path) : undefined}>
          {page.body}
        </main>
        <Footer {...props} />
      </body>
    </html>
  );
}
