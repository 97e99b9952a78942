// The catalogue of the whole registry on the home page: the offer, an import's progress, and the credit.
import type { VNode } from "preact";
import { CATALOGUE } from "../../../model/search/catalogue.ts";
import { formatCount, formatDate, plural } from "../../../model/text/format.ts";
import { type CatalogueStatus, startCatalogueImport } from "../../../services/discovery/catalogue.ts";
import { PostForm } from "../../components/post-form.tsx";
import { ExternalLink } from "../../components/text.tsx";
import { localPath, requireAdmin } from "../../http/guards/access.ts";
import { Problem } from "../../http/reply/problem.ts";
import { optionalText } from "../../http/request/fields.ts";
import type { Forms } from "../../http/request/forms.ts";
import type { Site } from "../../site.ts";

const IMPORT_PATH = "/catalogue/import";
const BUTTON = "Import the catalogue";

const Source = (): VNode => <ExternalLink href={CATALOGUE.homepage}>{CATALOGUE.credit}</ExternalLink>;

const WhatItDownloads = (): VNode => (
  <p>
    It downloads one npm package of about 30 MB, <Source />, from this site's registry, and adds the 220,000
    or so packages with {formatCount(CATALOGUE.minDownloads)} downloads a month or more.
  </p>
);

/** The offer, or how the import is going. Nothing once the catalogue is there. */
export function CatalogueImport({
  status: { edition, progress, canImport },
}: {
  status: CatalogueStatus;
}): VNode | null {
  if (progress?.state === "running") {
    const { share } = progress;
    return (
      <section class="panel" id="catalogue">
        <h2>Importing the registry's catalogue</h2>
        <p class="row">
          <progress aria-label="Import" value={share ?? undefined} />
          {share === null ? "Downloading…" : `${Math.floor(share * 100)}% done, the most downloaded first.`}
        </p>
        <p class="muted">
          The site works meanwhile. The figures come from <Source />.
        </p>
      </section>
    );
  }
  if (edition || !canImport) return null;
  return (
    <section class="panel" id="catalogue">
      <h2>Search the whole registry</h2>
      {progress ? (
        <p class="notice warn">The last import failed. {progress.cause}</p>
      ) : (
        <p>A catalogue gives this site every package that is in real use, with its downloads.</p>
      )}
      <WhatItDownloads />
      <a class="button primary" rel="nofollow" data-submit href={IMPORT_PATH}>
        {BUTTON}
      </a>
    </section>
  );
}

export const CatalogueCredit = ({ status: { edition } }: { status: CatalogueStatus }): VNode | null =>
  edition && (
    <p class="muted">
      <small>
        The catalogue of {plural(edition.names, "package")}, and the figures “as of {formatDate(edition.day)}
        ”, come from <Source />.
      </small>
    </p>
  );

export function catalogueRoutes({ get, post, tokenFor }: Forms, { ctx }: Site): void {
  const back = optionalText("The page to return to.", 2000);
  get(IMPORT_PATH, {}, (visit) => {
    requireAdmin(ctx.settings, visit.request);
    return {
      title: BUTTON,
      unlisted: true,
      cachePolicy: "personal",
      body: (
        <>
          <h1>{BUTTON}</h1>
          <WhatItDownloads />
          <PostForm action={IMPORT_PATH} token={tokenFor(visit)} button={BUTTON} primary />
        </>
      ),
    };
  });
  post(IMPORT_PATH, { back }, async (form, { request }) => {
    requireAdmin(ctx.settings, request);
    if (ctx.settings.offline)
      throw new Problem(409, "This site is offline, so it cannot download the catalogue.");
    await startCatalogueImport(ctx);
    return { redirect: localPath(form.back, "/"), status: 303 };
  });
}
