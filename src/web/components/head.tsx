// What a page tells browsers, search engines and link previews about itself.
import type { ComponentChildren, VNode } from "preact";
import type { Site } from "../site.ts";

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
  /** Why that text was refused. */
  queryError?: string;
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

const TAGLINE =
  "Judge npm packages, review upgrades, check projects, and see which of yours needs you today.";

function StructuredData({ data }: { data: object }): VNode {
  const json = JSON.stringify({ "@context": "https://schema.org", ...data }).replaceAll("<", "\\u003c");
  return <script type="application/ld+json" dangerouslySetInnerHTML={{ __html: json }} />;
}

export function Head({ site, page }: { site: Site; page: PageHead }): VNode {
  const { assets, absolute, ctx } = site;
  const isPrivateSite = Boolean(ctx.settings.accessToken) || ctx.settings.holdsPrivate;
  const description = page.description ?? TAGLINE;
  return (
    <head>
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{page.canonical === "/" ? page.title : `${page.title} · Pkg Stats`}</title>
      <meta name="description" content={description} />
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
      <meta property="og:site_name" content="Pkg Stats" />
      <meta property="og:type" content="website" />
      <meta property="og:title" content={page.title} />
      <meta property="og:description" content={description} />
      <meta name="twitter:card" content={page.image ? "summary_large_image" : "summary"} />
      {(page.unlisted || isPrivateSite) && <meta name="robots" content="noindex" />}
      {page.canonical && <link rel="canonical" href={absolute(page.canonical)} />}
      {page.canonical && <meta property="og:url" content={absolute(page.canonical)} />}
      {page.feed && <link rel="alternate" type="application/atom+xml" title={page.title} href={page.feed} />}
      {page.image && <meta property="og:image" content={absolute(page.image)} />}
      {page.structuredData && <StructuredData data={page.structuredData} />}
      {page.loading === "essential" && (
        <noscript>
          <meta http-equiv="refresh" content={String(page.reloadSeconds ?? 3)} />
        </noscript>
      )}
    </head>
  );
}
