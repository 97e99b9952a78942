// The overview: how to install it, its facts and downloads, and its README.

import type { VNode } from "preact";
import { type Found, foundValue, type Lookup, mapLookup } from "../../../../model/lookup.ts";
import { isPlaceholder } from "../../../../model/package/package.ts";
import { links } from "../../../../model/text/links.ts";
import { type Alternatives, loadAlternatives } from "../../../../services/discovery/alternatives.ts";
import type { Readme } from "../../../../services/package/contents.ts";
import type { Overview } from "../../../../services/package/overview.ts";
import { verdictFor } from "../../../../services/package/verdict.ts";
import { type Embed, Embeds } from "../../../components/embeds.tsx";
import { DownloadFiguresPanel } from "../../../components/figures.tsx";
import { Absent, Live } from "../../../components/text.tsx";
import { BADGE_KINDS } from "../../../routes/badges.ts";
import type { Site } from "../../../site.ts";
import { AlternativesPanel } from "../alternatives.tsx";
import { Document } from "../document.tsx";
import { FactList, KeyFacts } from "../facts.tsx";
import { Install } from "../install.tsx";
import { Notices } from "../notices.tsx";
import { defineTab, loaded } from "../tab.ts";
import { VerdictLine } from "../verdict.tsx";

/** Those of the latest version follow it to the next. Any other version's stay with it. */
function embedsOf({ absolute }: Site, { record: { name, latest }, manifest }: Overview): Embed[] {
  const version = manifest.version === latest.version ? null : manifest.version;
  const page = absolute(links.package(name, version));
  const ofAll = version ? ", all versions" : "";
  const badges = BADGE_KINDS.map((kind) => ({
    label: `${kind} badge${kind === "downloads" ? ofAll : version ? ` for ${version}` : ""}`,
    image: absolute(links.badge(kind, name, version)),
    page,
  }));
  return [...badges, { label: `downloads chart${ofAll}`, image: absolute(links.chart([name])), page }];
}

interface Props {
  overview: Found<Overview>;
  document: Lookup<Readme | null>;
  embeds: readonly Embed[];
  alternatives: Alternatives;
  now: number;
}

function OverviewTab({ overview, alternatives, document, embeds, now }: Props): VNode {
  const { record, manifest, summary, series } = overview.value;
  const isLatest = manifest.version === record.latest.version;
  return (
    <div class="columns">
      <div>
        {!isPlaceholder(manifest.version, manifest.description) && (
          <Install target={isLatest ? record.name : `${record.name}@${manifest.version}`} />
        )}
        <KeyFacts overview={overview.value} />
      </div>
      <section class="side" aria-label="Downloads and links">
        <Live id="figures" class="panel">
          {!isLatest && summary.downloads && <p class="muted">Downloads of all versions</p>}
          <DownloadFiguresPanel
            label={record.name}
            downloads={summary.downloads}
            growth={summary.growth}
            series={foundValue(series)}
          />
          {series.status !== "found" && <Absent lookup={series} />}
        </Live>
        <FactList overview={overview} now={now} />
        <AlternativesPanel name={record.name} alternatives={alternatives} />
        <Embeds embeds={embeds} />
      </section>
      <Live id="document">
        <Document document={document} name="README" />
      </Live>
    </div>
  );
}

export const overviewTab = defineTab({
  name: "readme",
  label: "overview",
  fields: {},
  async load({ site, version, overview: loading, here, deadline, crawler }) {
    const [overview, alternatives] = await Promise.all([
      loading,
      loadAlternatives(site.ctx, version.record, crawler ? null : deadline),
    ]);
    const readme = mapLookup(overview.value.facts.contents, (contents) => contents.readme);
    const verdict = await verdictFor(site.ctx, overview.value);
    const embeds = embedsOf(site, overview.value);
    const tab = loaded(
      <>
        <VerdictLine verdict={verdict} here={here} />
        <Notices withAdvice overview={overview} now={site.ctx.now()} />
        <OverviewTab
          overview={overview}
          document={readme}
          embeds={embeds}
          alternatives={alternatives}
          now={site.ctx.now()}
        />
      </>,
      readme,
    );
    return { ...tab, loading: tab.loading || (alternatives.loading && "detail") };
  },
});
