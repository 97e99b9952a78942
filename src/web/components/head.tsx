// What a page tells browsers, search engines and link previews about itself.
import type { ComponentChildren, VNode } from "preact";
import type { Site } from "../site.ts";
import { stencil } from "./stencil.ts";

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

const TAGLINE = "Find and judge npm packages, and see which of yours needs you today.";

/** `more` is for the tags that not every page has. */
const HeadTags = stencil<
  Record<"title" | "name" | "description" | "styles" | "script" | "icon" | "card", string> & { more: VNode }
>(({ title, name, description, styles, script, icon, card, more }) => (
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>{title}</title>
    <meta name="description" content={description} />
    <meta name="csrf-token" content="" />
    <link rel="stylesheet" href={styles} />
    <script type="module" src={script} />
    <link rel="icon" type="image/svg+xml" href={icon} />
    <link
      rel="search"
      type="application/opensearchdescription+xml"
      title="Pkg Stats"
      href="/opensearch.xml"
    />
    <meta property="og:site_name" content="Pkg Stats" />
    <meta property="og:type" content="website" />
    <meta property="og:title" content={name} />
    <meta property="og:description" content={description} />
    <meta name="twitter:card" content={card} />
    {more}
  </head>
));

const Canonical = stencil<{ url: string }>(({ url }) => (
  <>
    <link rel="canonical" href={url} />
    <meta property="og:url" content={url} />
  </>
));

function StructuredData({ data }: { data: object }): VNode {
  const json = JSON.stringify({ "@context": "https://schema.org", ...data }).replaceAll("<", "\\u003c");
  return <script type="application/ld+json" dangerouslySetInnerHTML={{ __html: json }} />;
}

export function Head({ site, page }: { site: Site; page: PageHead }): VNode {
  const { assets, absolute, ctx } = site;
  const isPrivateSite = Boolean(ctx.settings.accessToken) || ctx.settings.holdsPrivate;
  const more = (
    <>
      {(page.unlisted || isPrivateSite) && <meta name="robots" content="noindex" />}
      {page.canonical && <Canonical url={absolute(page.canonical)} />}
      {page.feed && <link rel="alternate" type="application/atom+xml" title={page.title} href={page.feed} />}
      {page.image && <meta property="og:image" content={absolute(page.image)} />}
      {page.structuredData && <StructuredData data={page.structuredData} />}
      {page.loading === "essential" && (
        <noscript>
          <meta http-equiv="refresh" content={String(page.reloadSeconds ?? 3)} />
        </noscript>
      )}
    </>
  );
  return (
    <HeadTags
      title={page.canonical === "/" ? page.title : `${page.title} · Pkg Stats`}
      name={page.title}
      description={page.description ?? TAGLINE}
      styles={assets["site.css"].path}
      script={assets["site.js"].path}
      icon={assets["icon.svg"].path}
      card={page.image ? "summary_large_image" : "summary"}
      more={more}
    />
  );
}
